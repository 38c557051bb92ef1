//! Numbers as a person reads them.

use std::f64::consts::LN_10;

/// Beyond this many decades the leading digits of a value are no longer known.
const DECADES_WITH_DIGITS: f64 = 1e6;

/// Seconds in each unit of time, with its name.
pub const TIME_UNITS: [(f64, &str); 7] = [
    (1e-6, "microsecond"),
    (1e-3, "millisecond"),
    (1.0, "second"),
    (60.0, "minute"),
    (3600.0, "hour"),
    (86_400.0, "day"),
    (31_557_600.0, "year"),
];

pub fn round_to_digits(value: f64, digits: usize) -> f64 {
    // Powers of ten up to 10²² are exact, so away from a tie this gives what the slow way does.
    let shift = digits as f64 - 1.0 - value.abs().log10().floor();
    if digits <= 12 && shift.abs() <= 22.0 {
        let power = (0..shift.abs() as u32).fold(1.0, |power, _| power * 10.0);
        let scaled = if shift < 0.0 { value / power } else { value * power };
        let whole = scaled.round_ties_even();
        if (scaled - whole).abs() < 0.499 {
            return if shift < 0.0 { whole * power } else { whole / power };
        }
    }
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// The shortest text that reads back as the same number, for a box or a file.
pub fn typed(value: f64) -> String {
    if value == 0.0 || (1e-4..1e12).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// Three digits, but every digit of an integer part below ten million.
pub fn short(value: f64) -> String {
    with_digits(value, 3)
}

pub fn with_digits(value: f64, digits: usize) -> String {
    let size = value.abs();
    let text = if size == 0.0 {
        "0".into()
    } else if (10f64.powi(digits as i32)..1e7).contains(&size) {
        typed(size.round())
    } else if (1e-3..1e7).contains(&size) {
        typed(round_to_digits(size, digits))
    } else {
        scientific(size.log10(), digits, true)
    };
    if value < 0.0 { format!("−{text}") } else { text }
}

/// A probability or any other positive value, from its base-10 logarithm.
pub fn from_log10(log10: f64) -> String {
    if log10 < 0.0 && log10 > -3e-4 {
        // Three digits would round it to 1, which it is not.
        return typed(round_to_digits(
            10f64.powf(log10),
            2 + (-log10).log10().abs().min(12.0) as usize,
        ));
    }
    if (-3.0..7.0).contains(&log10) {
        short(10f64.powf(log10))
    } else {
        scientific(log10, 3, false)
    }
}

pub fn from_ln(ln: f64) -> String {
    from_log10(ln / LN_10)
}

/// The same to two digits, for a value that is only an estimate.
pub fn rough_from_ln(ln: f64) -> String {
    let log10 = ln / LN_10;
    if log10 >= -3.0 { with_digits(ln.exp(), 2) } else { scientific(log10, 2, false) }
}

fn scientific(log10: f64, digits: usize, trims: bool) -> String {
    if log10.is_infinite() {
        return if log10 < 0.0 { "0" } else { "∞" }.into();
    }
    if !(log10.abs() < DECADES_WITH_DIGITS) {
        return power_of_ten(log10);
    }
    let mut exponent = log10.floor();
    let mut leading = round_to_digits(10f64.powf(log10 - exponent), digits);
    if leading >= 10.0 {
        (leading, exponent) = (1.0, exponent + 1.0);
    }
    match (trims, leading == 1.0) {
        (true, true) => power_of_ten(exponent),
        (true, false) => format!("{leading} × {}", power_of_ten(exponent)),
        (false, _) => format!("{leading:.*} × {}", digits - 1, power_of_ten(exponent)),
    }
}

pub fn power_of_ten(exponent: f64) -> String {
    if !(exponent.abs() < 1e9) {
        return format!("10^({exponent:.2e})").replace('-', "−");
    }
    let raise = |digit: char| {
        digit.to_digit(10).and_then(|d| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(d as usize)).unwrap_or('⁻')
    };
    "10".chars().chain((exponent.round() as i64).to_string().chars().map(raise)).collect()
}

/// A time in the largest unit that it fills, from the base-10 logarithm of its seconds.
pub fn duration(log10_seconds: f64) -> String {
    if log10_seconds.is_infinite() {
        return from_log10(log10_seconds);
    }
    let fills = |(seconds, _): &&(f64, &str)| log10_seconds >= seconds.log10() - 1e-9;
    let (seconds, unit) = TIME_UNITS.iter().rev().find(fills).unwrap_or(&TIME_UNITS[0]);
    let log10 = log10_seconds - seconds.log10();
    with_unit(
        &if log10 > 4.0 { scientific(log10, 3, true) } else { short(10f64.powf(log10)) },
        unit,
    )
}

/// "1 slot", "40 slots".
pub fn with_unit(amount: &str, singular: &str) -> String {
    format!("{amount} {singular}{}", if amount == "1" { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zero_and_one_are_shown_only_when_true() {
        assert_eq!(from_log10(-10_000.0), "1.00 × 10⁻¹⁰⁰⁰⁰");
        assert_eq!(from_log10(2.57e-6f64.log10()), "2.57 × 10⁻⁶");
        assert_eq!(from_log10(9.999e-7f64.log10()), "1.00 × 10⁻⁶");
        assert_eq!(from_log10(0.99991f64.log10()), "0.99991");
        assert_eq!(from_log10(f64::NEG_INFINITY), "0");
        assert_eq!(from_log10(0.0), "1");
    }

    #[test]
    fn rounding_agrees_with_decimal_formatting() {
        let mantissas = [0.0, 0.15, 0.25, 1.0, -1.005, 2.0 / 3.0, 9.9996, 1f64.next_down()];
        let spread = (1..200).map(|step| f64::from(step).sin());
        for mantissa in mantissas.into_iter().chain(spread) {
            for (power, digits) in (-30..30).flat_map(|power| (1..16).map(move |it| (power, it))) {
                let value = mantissa * 10f64.powi(power);
                let expected: f64 = format!("{value:.*e}", digits - 1).parse().unwrap();
                assert_eq!(round_to_digits(value, digits), expected, "{value} to {digits}");
            }
        }
    }

    #[test]
    fn amounts_and_times() {
        assert_eq!(
            [short(33.333), short(93_762.0), short(1e-6), short(-0.5)],
            ["33.3", "93762", "10⁻⁶", "−0.5"]
        );
        assert_eq!(duration(8600f64.log10()), "2.39 hours");
        assert_eq!(duration(60f64.log10()), "1 minute");
    }
}
