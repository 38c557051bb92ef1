//! Time until a link without a buffer is first overloaded.
