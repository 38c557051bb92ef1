//! Reading and fitting measured traffic.
