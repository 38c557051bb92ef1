//! pcap and pcapng files, written here from the formats' descriptions.

use crate::support::{assert_noted, in_slots, packets, read, read_with};
use serde_json::json;
use tailbound::trace::{Form, Unit};

/// In microseconds since 1970.
const START: u64 = 1_700_000_000_654_321;

#[derive(Clone, Copy)]
pub struct Writer {
    pub is_big_endian: bool,
    pub in_nanoseconds: bool,
}

impl Writer {
    fn words(self, words: &[u32]) -> Vec<u8> {
        let bytes = if self.is_big_endian { u32::to_be_bytes } else { u32::to_le_bytes };
        words.iter().copied().flat_map(bytes).collect()
    }

    /// Two 16-bit fields as one word.
    fn pair(self, first: u32, second: u32) -> u32 {
        if self.is_big_endian { first << 16 | second } else { second << 16 | first }
    }

    fn ticks(self, microseconds: u64) -> u64 {
        microseconds * if self.in_nanoseconds { 1000 } else { 1 }
    }

    /// Only four bytes of each packet are captured.
    pub fn pcap(self, packets: &[(u64, u32)]) -> Vec<u8> {
        let magic = if self.in_nanoseconds { 0xa1b2_3c4d } else { 0xa1b2_c3d4 };
        let mut words = vec![magic, self.pair(2, 4), 0, 0, 4, 1];
        for &(time, size) in packets {
            let (seconds, fraction) = ((START + time) / 1_000_000, (START + time) % 1_000_000);
            words.extend([seconds as u32, self.ticks(fraction) as u32, 4, size, 0]);
        }
        self.words(&words)
    }

    pub fn pcapng(self, packets: &[(u64, u32)]) -> Vec<u8> {
        let block = |kind: u32, body: &[u32]| {
            let length = [4 * body.len() as u32 + 12];
            self.words(&[&[kind][..], &length, body, &length].concat())
        };
        let digits: u32 = if self.in_nanoseconds { 9 } else { 6 };
        let resolution = if self.is_big_endian { digits << 24 } else { digits };
        let mut file = block(0x0a0d_0d0a, &[0x1a2b_3c4d, self.pair(1, 0), u32::MAX, u32::MAX]);
        file.extend(block(1, &[self.pair(1, 0), 4, self.pair(9, 1), resolution, 0]));
        for &(time, size) in packets {
            let ticks = self.ticks(START + time);
            file.extend(block(6, &[0, (ticks >> 32) as u32, ticks as u32, 4, size, 0]));
        }
        file
    }
}

#[test]
fn both_formats_in_both_byte_orders_and_resolutions() {
    let packets = packets(800);
    for variant in 0..4 {
        let writer = Writer { is_big_endian: variant & 1 > 0, in_nanoseconds: variant & 2 > 0 };
        for file in [writer.pcap(&packets), writer.pcapng(&packets)] {
            let reading = read(&file);
            assert_eq!((reading.understood.form, reading.unit), (Form::Capture, Unit::Bytes));
            assert_eq!(reading.work, in_slots(&packets, true), "variant {variant}");
            let counted = read_with(&file, json!({"unit": "packets"}));
            assert_eq!(counted.work, in_slots(&packets, false));

            let cut = read(&file[..file.len() - 3]);
            assert_eq!(cut.samples, 799);
            assert_noted(&cut, "cut short");
        }
    }
}
