//! The front end of curryc: from syntax trees to Core.
