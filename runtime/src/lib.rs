//! The runtime of programs compiled by curryc.
