//! Links Luau for `quadevs-kernel`, with one portable library behind `math` and `^`. It has no interface of its own.
//!
//! `include/portable_math.h` renames Luau's calls of the system's functions to those here.
#![no_std]
#![allow(unsafe_code)]

macro_rules! portable {
    ($($name:ident($($argument:ident),+))*) => {$(
        #[unsafe(export_name = concat!("quadevs_", stringify!($name)))]
        extern "C" fn $name($($argument: f64),+) -> f64 {
            libm::$name($($argument),+)
        }
    )*};
}

portable! {
    acos(x) asin(x) atan(x) cos(x) cosh(x) exp(x) log(x) log10(x) log2(x) sin(x) sinh(x) tan(x) tanh(x)
    atan2(y, x)
}

/// Luau takes these three short cuts where the power is written as a constant. Taking them here too makes `x ^ 3`
/// the same whether it is folded, computed from a variable, or written `math.pow`.
#[unsafe(export_name = "quadevs_pow")]
extern "C" fn pow(base: f64, power: f64) -> f64 {
    match power {
        0.5 => libm::sqrt(base),
        2.0 => base * base,
        3.0 => base * base * base,
        _ => libm::pow(base, power),
    }
}
