//! The command line, and the texts that it names.

use std::ffi::OsString;
use std::io::Read;
use std::path::Path;

const EXAMPLE: &str = "f(X, f(a,b)) = f(g(Y,a), Y)";

pub struct Source {
    pub name: String,
    pub text: String,
}

pub enum Request {
    Help,
    Solve { sources: Vec<Source>, rational: bool, is_example: bool },
}

pub fn read(arguments: &[OsString], stdin: &mut impl Read) -> Result<Request, String> {
    if arguments.iter().any(|argument| argument == "--help" || argument == "-h") {
        return Ok(Request::Help);
    }
    let (mut sources, mut rational) = (Vec::new(), false);
    for (position, argument) in arguments.iter().enumerate() {
        let text = argument.to_string_lossy();
        let (name, bytes) = if text == "--rational" {
            rational = true;
            continue;
        } else if text == "-" {
            let mut bytes = Vec::new();
            ("standard input".to_owned(), stdin.read_to_end(&mut bytes).map(|_| bytes))
        } else if Path::new(argument).exists() || !looks_like_goals(&text) {
            if text.starts_with('-') {
                return Err(format!("unknown option `{text}`; see --help"));
            }
            (text.into_owned(), std::fs::read(argument))
        } else {
            (format!("argument {}", position + 1), Ok(argument.as_encoded_bytes().to_vec()))
        };
        let bytes = bytes.map_err(|error| format!("cannot read `{name}`, and it is no equation: {error}"))?;
        sources.push(Source { text: decode(&bytes).map_err(|reason| format!("{name}, {reason}"))?, name });
    }
    let is_example = sources.is_empty();
    if is_example {
        sources.push(Source { name: "the example".to_owned(), text: EXAMPLE.to_owned() });
    }
    Ok(Request::Solve { sources, rational, is_example })
}

fn looks_like_goals(argument: &str) -> bool {
    let mut words = argument.split(|letter: char| letter.is_whitespace() || ",.?-".contains(letter));
    let is_only_true = argument.contains("true") && words.all(|word| matches!(word, "" | "true"));
    argument.contains(['=', '(', '%'])
        || argument.trim().is_empty()
        || is_only_true && !argument.starts_with('-')
}

/// UTF-8, or UTF-16 with a byte-order mark, as Windows writes it. Any line ending becomes `\n`.
fn decode(bytes: &[u8]) -> Result<String, String> {
    let wide = |unit: fn([u8; 2]) -> u16| match bytes.as_chunks() {
        (units, []) => String::from_utf16(&units.iter().copied().map(unit).collect::<Vec<_>>()).ok(),
        _ => None,
    };
    let text = match bytes {
        [0xFF, 0xFE, ..] => {
            wide(u16::from_le_bytes).ok_or("line 1, column 1: the text is not valid UTF-16")?
        }
        [0xFE, 0xFF, ..] => {
            wide(u16::from_be_bytes).ok_or("line 1, column 1: the text is not valid UTF-16")?
        }
        _ => String::from_utf8(bytes.to_vec()).map_err(|error| {
            let valid = String::from_utf8_lossy(&bytes[..error.utf8_error().valid_up_to()]);
            let (line, column) =
                (valid.split('\n').count(), valid.chars().rev().take_while(|&c| c != '\n').count() + 1);
            format!("line {line}, column {column}: the text is not UTF-8; save it as UTF-8")
        })?,
    };
    Ok(text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n"))
}
