//! The distributions that a menu offers for a duration: their fields, their means and their shapes.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Family {
    Exponential,
    Uniform,
    Triangular,
    Pert,
    /// Cut off at zero, since a duration cannot be less.
    Normal,
    Lognormal,
    Gamma,
    Weibull,
}

/// The one field that is a number, and no duration.
pub(crate) const SHAPE: &str = "Shape";

impl Family {
    pub(crate) const ALL: [Self; 8] = [
        Self::Exponential,
        Self::Uniform,
        Self::Triangular,
        Self::Pert,
        Self::Normal,
        Self::Lognormal,
        Self::Gamma,
        Self::Weibull,
    ];

    /// Its name, and when to choose it.
    pub(crate) fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Exponential => ("Exponential", "gaps between independent arrivals"),
            Self::Uniform => ("Uniform", "anywhere between two ends"),
            Self::Triangular => ("Triangular", "least, likeliest and most"),
            Self::Pert => ("PERT", "the same, with rarer extremes"),
            Self::Normal => ("Normal", "a bell, cut off at zero"),
            Self::Lognormal => ("Lognormal", "tasks that now and then take long"),
            Self::Gamma => ("Gamma", "a sum of several steps"),
            Self::Weibull => ("Weibull", "lives of parts that wear"),
        }
    }

    pub(crate) fn fields(self) -> &'static [&'static str] {
        match self {
            Self::Exponential => &["Mean"],
            Self::Uniform => &["Least", "Most"],
            Self::Triangular | Self::Pert => &["Least", "Likeliest", "Most"],
            Self::Normal | Self::Lognormal => &["Mean", "Std. dev."],
            Self::Gamma | Self::Weibull => &[SHAPE, "Scale"],
        }
    }

    /// Values for its fields that give about this mean.
    pub(crate) fn around(self, mean: f64) -> Vec<f64> {
        match self {
            Self::Exponential => vec![mean],
            Self::Uniform => vec![mean / 2.0, mean * 1.5],
            Self::Triangular | Self::Pert => vec![mean / 2.0, mean, mean * 1.5],
            Self::Normal | Self::Lognormal => vec![mean, mean / 4.0],
            Self::Gamma => vec![2.0, mean / 2.0],
            Self::Weibull => vec![2.0, mean],
        }
    }

    /// What is wrong with these values of its fields, if anything.
    pub(crate) fn fault(self, values: &[f64]) -> Option<&'static str> {
        match self {
            _ if values.iter().any(|value| !value.is_finite()) => Some("None of its times can be forever."),
            Self::Uniform | Self::Triangular | Self::Pert if !values.is_sorted() => {
                Some("Each time must be at least the one before it.")
            }
            Self::Gamma | Self::Weibull if values.iter().any(|value| *value <= 0.0) => {
                Some("Its shape and its scale must be above zero.")
            }
            Self::Lognormal if values[0] <= 0.0 => Some("Its mean must be above zero."),
            _ => None,
        }
    }

    pub(crate) fn mean(self, values: &[f64]) -> f64 {
        match (self, values) {
            (Self::Pert, [low, mode, high]) => (low + 4.0 * mode + high) / 6.0,
            (Self::Uniform | Self::Triangular, _) => values.iter().sum::<f64>() / values.len() as f64,
            (Self::Normal, [mean, sd]) if *sd > 0.0 => {
                let cut = mean / sd / std::f64::consts::SQRT_2;
                mean + sd * std::f64::consts::FRAC_2_PI.sqrt() * (-cut * cut).exp() / (1.0 + libm::erf(cut))
            }
            (Self::Gamma, [shape, scale]) => shape * scale,
            (Self::Weibull, [shape, scale]) => scale * libm::tgamma(1.0 + 1.0 / shape),
            _ => values[0],
        }
    }

    /// Where its plot ends, and its heights at even steps from zero to there. The greatest is 1.
    pub(crate) fn outline(self, values: &[f64], steps: u32) -> (f64, Vec<f64>) {
        let end = match (self, values) {
            (Self::Uniform | Self::Triangular | Self::Pert, [.., high]) => high * 1.15,
            (Self::Normal | Self::Lognormal, [mean, sd]) => mean + (3.5 * sd).max(0.15 * mean),
            (Self::Gamma, [shape, scale]) => scale * (shape + 3.5 * shape.sqrt()),
            (Self::Weibull, [shape, scale]) => 1.1 * scale * 4_f64.powf(1.0 / shape),
            _ => 4.0 * values[0],
        };
        let at = |step: u32| end * (f64::from(step) + 0.5) / f64::from(steps);
        let logarithms: Vec<f64> = (0..steps).map(|step| self.log_density(values, at(step))).collect();
        let peak = logarithms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        (
            end,
            logarithms
                .iter()
                .map(|height| (height - peak).exp())
                .map(|height| if height.is_nan() { 0.0 } else { height })
                .collect(),
        )
    }

    /// Up to a constant.
    fn log_density(self, values: &[f64], x: f64) -> f64 {
        match (self, values) {
            (Self::Uniform | Self::Triangular | Self::Pert, [low, .., high]) if !(*low..=*high).contains(&x) => {
                f64::NEG_INFINITY
            }
            (Self::Triangular, [low, mode, high]) => ((x - low) / (mode - low)).min((high - x) / (high - mode)).ln(),
            (Self::Pert, [low, mode, high]) => {
                4.0 * ((mode - low) * (x - low).ln() + (high - mode) * (high - x).ln()) / (high - low)
            }
            (Self::Exponential, [mean]) => -x / mean,
            (Self::Normal, [mean, sd]) => -((x - mean) / sd).powi(2) / 2.0,
            (Self::Lognormal, [mean, sd]) => {
                let variance = (sd / mean).powi(2).ln_1p();
                -((x / mean).ln() + variance / 2.0).powi(2) / (2.0 * variance) - x.ln()
            }
            (Self::Gamma, [shape, scale]) => (shape - 1.0) * x.ln() - x / scale,
            (Self::Weibull, [shape, scale]) => (shape - 1.0) * x.ln() - (x / scale).powf(*shape),
            _ => 0.0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_mean_is_the_centre_of_its_outline() {
        for family in Family::ALL {
            let mut values = family.around(10.0);
            *values.last_mut().unwrap() *= 2.0;
            let (end, heights) = family.outline(&values, 2000);
            let moment: f64 =
                heights.iter().zip(0..).map(|(height, step)| height * (step as f64 + 0.5) * end / 2000.0).sum();
            let share = moment / heights.iter().sum::<f64>() / family.mean(&values);
            // The plot leaves out the far tail.
            assert!((0.92..1.001).contains(&share), "{family:?} {share}");
        }
    }
}
