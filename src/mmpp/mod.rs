//! Waiting time under Markov-modulated Poisson arrivals.
