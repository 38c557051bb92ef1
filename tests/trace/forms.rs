//! Each form of text file is recognised with no options.

use crate::support::{amounts, assert_noted, in_slots, packets, read, read_with, table};
use serde_json::json;
use tailbound::trace::{Form, MAX_SLOTS, Options, Reading, Unit};

fn seconds(microseconds: u64) -> String {
    format!("{}.{:06}", microseconds / 1_000_000, microseconds % 1_000_000)
}

#[test]
fn one_amount_a_line() {
    let reading = read("4\n0\n11\n");
    assert_eq!((reading.samples, reading.mean, reading.peak), (3, 5.0, 11.0));
    assert_eq!((reading.unit, reading.slot_seconds), (Unit::Unknown, None));
    let work = amounts(500);
    for file in [
        table("", 500, |i| work[i].to_string()),
        table("bytes", 500, |i| work[i].to_string()),
        table("", 500, |i| format!("{i},{}", work[i])),
        table("", 500, |i| format!("{i:5} {:9}", work[i])),
        table(",value", 500, |i| format!("{i},{}", work[i])),
        table("\"x\"", 500, |i| format!("\"{}\" {}", i + 1, work[i])),
        format!("{work:?}"),
    ] {
        let reading = read(&file);
        assert_eq!((reading.understood.form, &reading.work), (Form::Amounts, &work), "{file:.40}");
    }
    assert_eq!(read(table("", 50, |i| i.to_string())).work.len(), 50);
}

#[test]
fn packets_with_sizes() {
    let packets = packets(800);
    let file = |header: &str, row: &dyn Fn(usize, u64, u32) -> String| {
        table(header, packets.len(), |i| row(i, packets[i].0, packets[i].1))
    };
    let wireshark = r#""No.","Time","Source","Destination","Protocol","Length","Info""#;
    let epoch = 1_700_000_000_123_456;
    for file in [
        file("", &|_, time, size| format!("{} {size}", seconds(time))),
        file("", &|_, time, size| format!("{}\t{size}", seconds(epoch + time))),
        file("", &|_, time, size| format!("{} {size}", seconds(time).replace('.', ","))),
        file("size,time (us)", &|_, time, size| format!("{size},{time}")),
        file("ts,len", &|_, time, size| format!("{},{size}", epoch + time)),
        file("frame.number,frame.time_relative,frame.len,tcp.srcport", &|i, time, size| {
            format!("{},{},{size},{}", i + 1, seconds(time), 40_000 + i % 7)
        }),
        file("frame.time,frame.len", &|_, time, size| {
            format!("Jan 31, 2024 10:00:{:0>9}000 CET,{size}", seconds(time))
        }),
        file("", &|_, time, size| {
            format!("{}\t{size}\t192.168.100.{}", seconds(time), 100 + size % 99)
        }),
        file(wireshark, &|i, time, size| {
            let info = format!("443 → 5{i} [PSH, ACK] \"\"Seq\"\"={i}");
            format!(
                r#""{}","{}","10.0.0.1","10.0.0.2","TCP","{size}","{info}""#,
                i + 1,
                seconds(time)
            )
        }),
    ] {
        let reading = read(&file);
        assert_eq!(reading.understood.form, Form::Packets, "{file:.150}");
        assert_eq!((reading.samples, reading.slot_seconds), (800, Some(0.01)), "{file:.150}");
        assert_eq!(reading.work, in_slots(&packets, true), "{file:.150}");
    }
}

#[test]
fn packets_without_sizes() {
    let packets = packets(800);
    let times =
        |header: &str, row: &dyn Fn(u64) -> String| table(header, 800, |i| row(packets[i].0));
    for file in [
        times("", &seconds),
        times("", &|time| seconds(time).replace('.', ",")),
        times("", &|time| (time / 1000).to_string()),
        times("Time", &|time| format!("23:59:{:0>9}", seconds(time))),
        table("No.,Time", 800, |i| format!("{i},{}", seconds(packets[i].0))),
        table("", 800, |i| seconds(packets[799 - i].0)),
    ] {
        let reading = read(&file);
        assert_eq!((reading.understood.form, reading.unit), (Form::Packets, Unit::Packets));
        assert_eq!(reading.work, in_slots(&packets, false), "{file:.60}");
    }
    assert_noted(&read(times("", &|time| (time / 1000).to_string())), "taken as milliseconds");
}

#[test]
fn inter_arrival_times() {
    let packets = packets(800);
    let gap = |i: usize| packets[i].0 - packets[i.saturating_sub(1)].0;
    for (file, by_size) in [
        (table("", 800, |i| format!("   {:.7e}", gap(i) as f64 / 1e6)), false),
        (table("inter-arrival time (µs)", 800, |i| gap(i).to_string()), false),
        (table("", 800, |i| format!("{} {}", seconds(gap(i)), packets[i].1)), true),
        (
            table("frame.time_delta,frame.len", 800, |i| {
                format!("{},{}", seconds(gap(i)), packets[i].1)
            }),
            true,
        ),
    ] {
        let reading = read(&file);
        assert_eq!((reading.understood.form, reading.samples), (Form::InterArrivals, 800));
        assert_eq!(reading.work, in_slots(&packets, by_size), "{file:.60}");
    }
    let fractions = "0.01\n0.05\n0.02\n";
    assert_noted(&read(fractions), "times between packets");
    assert_eq!(read_with(fractions, json!({"form": "amounts"})).work, [0.01, 0.05, 0.02]);
}

#[test]
fn video_frames() {
    let (work, kind) = (amounts(301), |i: usize| ["I", "B", "B", "P"][i % 4]);
    // Frames are stored in the order of decoding, so B frames follow a later one.
    let shown = |i: usize| [i, i + 2, i.saturating_sub(1), i.saturating_sub(1)][i % 4];
    for file in [
        table("% Nframe | type | X | timestamp | size (Bytes)\n% X is unused", 301, |i| {
            format!("{i} U 0. {:.6} {}", i as f64 * 0.04, work[i])
        }),
        table("Frame No.\tFrametype\tTime [ms]\tLength [byte]", 301, |i| {
            format!("{i}\t{}\t{}\t{}", kind(i), shown(i) * 40, work[i])
        }),
        table("", 301, |i| format!("frame,{:.6},{},{}", i as f64 * 0.04, work[i], kind(i))),
    ] {
        let reading = read(&file);
        assert_eq!((reading.understood.form, &reading.work), (Form::Frames, &work), "{file:.90}");
        assert_eq!(reading.slot_seconds, Some(0.04));
    }
}

#[test]
fn the_columns_and_the_slot_can_be_chosen() {
    let file = table("Time,In (kB),Out (kB)", 7, |i| format!("{},{},{}", 10 * i, i % 3, 7 - i % 2));
    let first = read(&file);
    assert_eq!(first.understood.columns, ["Time", "In (kB)", "Out (kB)"]);
    assert_eq!(first.work[..4], [0.0, 1000.0, 2000.0, 0.0]);
    assert_noted(&first, "Out (kB)");

    let out = read_with(&file, json!({"value_column": "out (KB)", "slot_seconds": 20}));
    assert_eq!((&out.work, out.slot_seconds), (&vec![13_000.0; 3], Some(20.0)));
    assert_noted(&out, "last 1 of the rows");
    let options = json!({"value_column": "3", "time_column": "none", "unit": "packets", "join": 7});
    let untimed = read_with(&file, options);
    assert_eq!(
        (untimed.work, untimed.unit, untimed.slot_seconds),
        (vec![46.0], Unit::Packets, None)
    );
    let as_packets = read_with(
        &file,
        json!({"form": "packets", "time_unit": "milliseconds", "slot_seconds": 0.03}),
    );
    assert_eq!(as_packets.work, [3000.0, 3000.0, 0.0]);
}

#[test]
fn a_long_trace_is_offered_a_longer_slot_and_reports_progress() {
    let mut shares = Vec::new();
    let file = "3\n1\n".repeat(MAX_SLOTS / 2 + 1);
    let reading =
        tailbound::trace::read(file.as_bytes(), &Options::default(), &mut |x| shares.push(x))
            .unwrap();
    assert_eq!((reading.samples, reading.offered_join), (MAX_SLOTS + 2, Some(2)));
    assert_eq!(reading.work, vec![4.0; MAX_SLOTS / 2 + 1]);
    assert!(shares.len() > 10 && shares.is_sorted() && shares.last() == Some(&1.0));

    let sparse = read_with("time,len\n0,60\n0.5,70\n5,80\n", json!({"slot_seconds": 1e-6}));
    assert_eq!((sparse.offered_join, sparse.slot_seconds), (Some(3), Some(3e-6)));
    assert_eq!(sparse.work.iter().sum::<f64>(), 210.0);
}

#[test]
fn a_reading_survives_json() {
    let reading = read(tailbound::trace::example());
    assert_eq!(
        (reading.samples, reading.unit, reading.slot_seconds),
        (3600, Unit::Bytes, Some(1.0))
    );
    let json = serde_json::to_string(&reading).unwrap();
    assert_eq!(serde_json::from_str::<Reading>(&json).unwrap(), reading);
}
