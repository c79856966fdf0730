use std::fmt;

/// A tab of Lua code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Tab {
    /// Runs first; its variables become constants.
    ConstantInitialization,
    /// Runs second; gives the state its first values.
    StateInitialization,
    /// Returns the duration until the next Internal Transition.
    TimeAdvance,
    /// Runs for each input message.
    ExternalTransition,
    /// A Parallel model's: sends its messages, just before its time advance ends.
    Output,
    /// Runs when the time advance has passed.
    InternalTransition,
    /// A Parallel model's: runs when inputs arrive just as the time advance ends.
    ConfluentTransition,
    /// A coupled model's first tab: sets its components' parameters.
    Initialization,
    /// Runs at the end; sets statistics.
    Finalization,
    /// A process's story: its first activity.
    Process,
}

impl Tab {
    pub(crate) const ATOMIC: &[Self] = &[
        Self::ConstantInitialization,
        Self::StateInitialization,
        Self::TimeAdvance,
        Self::ExternalTransition,
        Self::InternalTransition,
        Self::Finalization,
    ];
    pub(crate) const PARALLEL: &[Self] = &[
        Self::ConstantInitialization,
        Self::StateInitialization,
        Self::TimeAdvance,
        Self::ExternalTransition,
        Self::Output,
        Self::InternalTransition,
        Self::ConfluentTransition,
        Self::Finalization,
    ];
    pub(crate) const COUPLED: &[Self] = &[Self::Initialization, Self::Finalization];
    pub(crate) const PROCESS: &[Self] = &[Self::ConstantInitialization, Self::Process, Self::Finalization];
    pub(crate) const COUNT: usize = Self::Process as usize + 1;

    /// The name on screen and in errors.
    pub fn name(self) -> &'static str {
        match self {
            Self::ConstantInitialization => "Constant Initialization",
            Self::StateInitialization => "State Initialization",
            Self::TimeAdvance => "Time Advance",
            Self::ExternalTransition => "External Transition",
            Self::Output => "Output",
            Self::InternalTransition => "Internal Transition",
            Self::ConfluentTransition => "Confluent Transition",
            Self::Initialization => "Initialization",
            Self::Finalization => "Finalization",
            Self::Process => "Process",
        }
    }

    pub(crate) fn only_reads(self) -> bool {
        matches!(self, Self::TimeAdvance | Self::Output)
    }

    pub(crate) fn is_transition(self) -> bool {
        matches!(self, Self::ExternalTransition | Self::InternalTransition | Self::ConfluentTransition)
    }

    pub(crate) fn makes_constants(self) -> bool {
        matches!(self, Self::ConstantInitialization | Self::Initialization)
    }
}

impl fmt::Display for Tab {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
