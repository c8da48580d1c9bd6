//! Tables as people save them.

use mesh_demo::formats::{DecimalMark, Format, Input, ReadError, TableOptions, Totals};

const POINTS: [[f64; 3]; 3] = [[0.5, 1.0, 0.0], [-2.0, 3.25, 0.0], [1000.0, 5.5, 0.0]];

fn read_with(bytes: &[u8], options: TableOptions) -> Result<Input, ReadError> {
    Format::Csv.read(
        bytes.into(),
        &options,
        || unreachable!(),
        mesh_demo::formats::lidar::decompress,
    )
}

fn read(text: &str) -> Result<Input, ReadError> {
    read_with(text.as_bytes(), TableOptions::default())
}

#[test]
fn every_dialect_gives_the_same_points() {
    for text in [
        "0.5,1\n-2,3.25\n1e3,5.5",
        "\u{feff}x,y\r\n0.5,1\r\n-2,3.25\r\n1000,5.5\r\n\x1a",
        "X\tY\r0.5\t1\r-2\t3.25\r1000\t5.5\r",
        "  0.5   1\n\n -2 \t 3.25 # a remark\n1000 5.5\n\n",
        "sep=;\nx;y\n0,5;1\n-2;3,25\n1.000;5,5\n;\n",
        "0,5 1\n−2 3,25\n1000 5,5",
        "\"x\",\"y\"\n\"0,5\",\"1\"\n\"-2\",\"3,25\"\n\"1000\",\"5,5\"",
        "x, y\n0.5, 1\n-2, 3.25\n+1000, 5.5,\n",
        "Survey 12, 2024\n\nid,Lat,Lon,note\n1,1,0.5,\"a, \"\"b\"\"\nc\"\n2,3.25,-2,\n#3,5.5,1000,x\n",
        "name Northing (m) Easting (m)\na 1 0.5\nb 3.25 -2\nc 5.5 1000",
        "POINT_Y;POINT_X\n[m];[m]\n1;0.5\n3.25;-2\n5.5;1000",
        "# made by hand\n# y x\n1 0.5\n# 7 7\n3.25 -2\n5.5 1.0D3",
        "My points\n3\n0.5 1\n-2 3.25\n1000 5.5",
        "3 0\n0.5 1.0\n-2.0 3.25\n1000.0 5.5",
        "a,0.5,1\nb,-2,3.25\nc,1000,5.5",
        ",u,v\n0,0.5,1\n1,-2,3.25\n2,1000,5.5",
    ] {
        assert_eq!(
            read(text).map(|input| input.points).ok(),
            Some(POINTS.into()),
            "{text:?}: {:?}",
            read(text)
        );
    }
}

#[test]
fn every_encoding_gives_the_same_points() {
    let text = "Höhe,x,y\né,0.5,1\né,-2,3.25\né,1000,5.5\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{text}");
    for bytes in [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        text.chars().map(|c| c as u8).collect(),
    ] {
        assert_eq!(read_with(&bytes, TableOptions::default()).unwrap().points, POINTS);
    }
    for bytes in [&utf16(text, u16::to_le_bytes)[..], b"x;y\n1\xa0000,5;2\n3;4"] {
        assert!(
            read_with(bytes, TableOptions::default()).unwrap_err().message.contains("as UTF-8")
        );
    }
}

#[test]
fn a_third_column_is_height() {
    for text in [
        "1 2 3",
        "1 2 3 255 0 0",
        "x,y,depth\n1,2,3",
        "Z,Y,X,w\n3,2,1,9",
        "V1,V2,V3\n1,2,3",
        "u,v,w\n1,2,3",
        "My survey points\n1 2 3",
    ] {
        assert_eq!(read(text).unwrap().points, [[1.0, 2.0, 3.0]], "{text}");
    }
}

#[test]
fn no_row_is_dropped_and_nothing_ambiguous_is_guessed() {
    for (text, line, message) in [
        ("x,y\n1,2\n\n3,abc\n", 4, "\"abc\" is not a number"),
        ("1,abc\n1,2\n3,4\n", 1, "is not a number"),
        ("x,y\nabc,def\n1,2\n", 2, "is not a number"),
        ("x,y,z\n#DIV/0!,1,2\n3,4,5\n", 2, "is not a number"),
        ("#N/A,1\n3,4\n", 1, "is not a number"),
        ("1;2\n####;4\n", 2, "is not a number"),
        ("1,2\nNaN,4\n", 2, "not a finite number"),
        ("1,2\n1e999,4\n", 2, "not a finite number"),
        ("1,2\n3\n4,5\n", 2, "too short"),
        ("1.5\n1,2\n4,5\n", 1, "too short"),
        ("1 2 3\n4 5\n6 7 8", 2, "too short"),
        ("1 2\n4.5 5 6\n6 7 8", 1, "--skip 1"),
        ("x,y\n1,2\n,4\n", 3, "missing"),
        ("x,y\n1,5,2,5\n", 2, "has 4 fields"),
        ("x,y\n1,2\n3,4\ntotal,6\n", 4, "--totals skip"),
        ("0,1,2\n5.5,6.5,7.5\n", 1, "--skip 1 for a header"),
        ("# note\n,0,1\n0,5,6\n", 2, "--skip 2 for a header"),
        ("time,X1,X2\n0.1,2,3\n", 1, "--columns"),
        ("time X1 X2\n0.1 2 3\n", 1, "--columns"),
        ("x;y\n1.255;2.005\n", 2, "--decimal"),
        ("x,y\n980,7\n1.250,2.100\n", 3, "--decimal"),
        ("x;y\n1,250;5\n980;6\n", 2, "--decimal"),
        ("0,5\n9007199254740993,0\n", 2, "two different numbers have one float"),
        ("x,y,note\n1,2,\"open\n3,4,a\n", 2, "never closed"),
        ("1,5;2\n3.5;4\n", 2, "not a number"),
        ("1,234\t5,678\n2,345\t6,789\n", 1, "--decimal"),
        ("x,y,lon,lat\n1,2,3,4\n", 1, "--columns"),
        ("a,b,c,d\n1,2,3,4\n", 1, "--columns"),
        ("1 0 0\n2 5 0\n3 0 5\n4 5 5\n5 2 2\n", 1, "--columns"),
        ("3 0\n0 0\n1 1\n0 1\n", 1, "--skip 0"),
        ("5\n0 0\n1 1\n", 1, "the count is 5, but 2 points follow"),
        ("4000000000\n0 0\n1 1\n", 1, "limit"),
    ] {
        let error = read(text).expect_err(text);
        assert!(error.line == Some(line) && error.message.contains(message), "{text:?}: {error:?}");
    }
}

#[test]
fn the_flags_settle_what_is_ambiguous() {
    let first = |text: &str, options| read_with(text.as_bytes(), options).unwrap().points[0];
    let columns = |names: [&str; 2]| TableOptions {
        columns: names.map(String::from).into(),
        ..Default::default()
    };
    assert_eq!(first("a,b,c,d\n1,2,3,4", columns(["D", "2"])), [4.0, 2.0, 0.0]);
    for (mark, x) in [(DecimalMark::Comma, 1.234), (DecimalMark::Point, 1234.0)] {
        assert_eq!(
            first("1,234\t5\n", TableOptions { decimal: Some(mark), ..Default::default() }),
            [x, 5.0, 0.0]
        );
    }
    for (totals, x) in [(Totals::Skip, 1.0), (Totals::Keep, 7.0)] {
        let options = TableOptions { totals: Some(totals), ..Default::default() };
        assert_eq!(first("name,x,y\nGrand total:,7,8\na,1,2", options)[0], x);
    }
    for (skip, x) in [(0, 3.0), (1, 7.0)] {
        assert_eq!(
            first("3 0\n7 0\n1 1\n0 1\n", TableOptions { skip: Some(skip), ..Default::default() }),
            [x, 0.0, 0.0]
        );
    }
}

#[test]
fn what_has_one_reading_needs_no_flag() {
    for (text, last) in [
        (
            "name,x,y\na,0.5,0.25\nb,4.5,0.75\nc,3.25,5.5\nd,0.125,4\ne,8.375,10.5",
            [8.375, 10.5, 0.0],
        ),
        ("1.250 2.000 0\n9.500 2.100 0", [9.5, 2.1, 0.0]),
        ("x,y\n980,2\n1.125,3", [1.125, 3.0, 0.0]),
        ("x;y\n1980;2\n1.250;3", [1.25, 3.0, 0.0]),
        ("x,y,time\n1,2,3", [1.0, 2.0, 0.0]),
        ("x,y\n1152921504606846976,100000000000000000000000", [(1u64 << 60) as f64, 1e23, 0.0]),
        ("x,y\n9007199254740993.0,1", [9007199254740992.0, 1.0, 0.0]),
    ] {
        assert_eq!(read(text).unwrap().points.last(), Some(&last), "{text}");
    }
}
