//! A column of the page's data: compressed, and in base64, so no text of the user's can be taken
//! for markup.

use std::io::Write;

use flate2::write::ZlibEncoder;
use serde::Serialize;

pub struct Block {
    name: &'static str,
    /// `json`, or the name of a typed array in JavaScript.
    kind: &'static str,
    bytes: Vec<u8>,
}

pub fn json(name: &'static str, value: &impl Serialize) -> Block {
    Block { name, kind: "json", bytes: serde_json::to_vec(value).expect("all keys are texts") }
}

/// `None` becomes -1.
pub fn integers(name: &'static str, values: impl Iterator<Item = Option<usize>>) -> Block {
    let bytes = |value: Option<usize>| {
        value.and_then(|value| i32::try_from(value).ok()).unwrap_or(-1).to_le_bytes()
    };
    Block { name, kind: "Int32Array", bytes: by_plane(values.map(bytes).collect()) }
}

/// With seven digits. `None` becomes NaN.
pub fn short_numbers(name: &'static str, values: impl Iterator<Item = Option<f64>>) -> Block {
    let bytes = |value: Option<f64>| value.map_or(f32::NAN, |value| value as f32).to_le_bytes();
    Block { name, kind: "Float32Array", bytes: by_plane(values.map(bytes).collect()) }
}

/// The same digits, for numbers of any magnitude.
pub fn numbers(name: &'static str, values: impl Iterator<Item = Option<f64>>) -> Block {
    const DROPPED_BITS: u32 = 28;
    let bytes = |value: Option<f64>| {
        (value.unwrap_or(f64::NAN).to_bits() >> DROPPED_BITS << DROPPED_BITS).to_le_bytes()
    };
    Block { name, kind: "Float64Array", bytes: by_plane(values.map(bytes).collect()) }
}

/// All first bytes, then all second ones, and so on. Like bytes then stand together and compress well.
fn by_plane<const WIDTH: usize>(values: Vec<[u8; WIDTH]>) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(WIDTH * values.len());
    for plane in 0..WIDTH {
        bytes.extend(values.iter().map(|value| value[plane]));
    }
    bytes
}

impl Block {
    pub fn into_html(self) -> String {
        let mut packer = ZlibEncoder::new(Vec::new(), flate2::Compression::new(2));
        let packed = packer
            .write_all(&self.bytes)
            .and_then(|()| packer.finish())
            .expect("a Vec takes any bytes");
        let (Self { name, kind, .. }, text) =
            (self, base64_simd::STANDARD.encode_to_string(packed));
        format!(
            "<script type=\"text/plain\" data-name=\"{name}\" data-kind=\"{kind}\">{text}</script>\n"
        )
    }
}
