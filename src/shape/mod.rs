//! The Botvich-Duffield shape function and the approximations built on it.
