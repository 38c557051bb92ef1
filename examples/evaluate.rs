//! Reads one JSON query a line from standard input, and prints one answer a line.

use std::io::{self, BufRead, Read, Write};

/// One byte over what `evaluate_json` accepts, so that it refuses a longer line.
const LONGEST_LINE: u64 = (64 << 20) + 1;

fn main() -> io::Result<()> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    let mut line = Vec::new();
    while input.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line)? > 0 {
        if line.last() != Some(&b'\n') {
            input.skip_until(b'\n')?;
        }
        if !line.trim_ascii().is_empty() {
            writeln!(output, "{}", tailbound::evaluate_json(&String::from_utf8_lossy(&line)))?;
        }
        line.clear();
    }
    Ok(())
}
