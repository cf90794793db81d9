//! The optimiser of curryc: from Core to faster Core.
