//! K_t(θ), Perron vectors and the decay rate δ for every kind of source.
