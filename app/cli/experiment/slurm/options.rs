//! The user's arguments for `sbatch`, apart from those that would keep us from following the job.

/// What to pass on, and the most tasks that may run at once.
pub(super) fn sift(arguments: &[String]) -> (Vec<&str>, Option<&str>) {
    let (mut kept, mut throttle) = (Vec::new(), None);
    let mut arguments = arguments.iter().map(String::as_str);
    while let Some(argument) = arguments.next() {
        let (name, value) = argument.split_once('=').map_or((argument, None), |(name, value)| (name, Some(value)));
        // sbatch takes any start of a long name that no other has.
        let is = |whole: &str, least: usize| name.len() >= least && whole.starts_with(name);
        let letters = argument.strip_prefix('-').filter(|letters| !letters.is_empty() && !letters.starts_with('-'));
        if is("--array", 4) || letters.is_some_and(|letters| letters.starts_with('a')) {
            let tasks = value.or(letters.map(|letters| &letters[1..]).filter(|tasks| !tasks.is_empty()));
            throttle = tasks.or_else(|| arguments.next()).and_then(|tasks| Some(tasks.split_once('%')?.1));
        } else if !(name == "--wait"
            || is("--quiet", 4)
            || letters.is_some_and(|letters| letters.trim_matches(['W', 'Q']).is_empty()))
        {
            kept.push(argument);
        }
    }
    (kept, throttle)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn waiting_and_silence_are_dropped_and_a_throttle_is_kept() {
        let words = |text: &str| text.split(' ').map(str::to_owned).collect::<Vec<_>>();
        assert_eq!(
            sift(&words("--wait -WQ --qui --wait-all-nodes=1 --qos=a")),
            (vec!["--wait-all-nodes=1", "--qos=a"], None)
        );
        for array in ["--array=1-4%2", "--array 1-4%2", "-a1-4%2", "-a 1-4%2", "--arr=%2"] {
            assert_eq!(sift(&words(&format!("{array} -c 3"))), (vec!["-c", "3"], Some("2")), "{array}");
        }
    }
}
