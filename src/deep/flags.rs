//! Printing to another writer with the flags of a formatter.
//!
//! Stable Rust makes a formatter only from a format string, so there is one here for each set of flags.

use core::fmt::{self, Alignment, Debug, Write};

/// Stands for the fill, which a format string cannot take as an argument. `Debug` escapes it in text.
const FILL: char = '\u{10fffd}';

/// The flags of a formatter that has `#`.
#[derive(Clone, Copy)]
pub(super) struct Flags {
    fill: char,
    align: Option<Alignment>,
    plus: bool,
    zero: bool,
    width: Option<usize>,
    precision: Option<usize>,
    /// 1 for `x?`, and 2 for `X?`.
    hex: u32,
}

impl Flags {
    pub fn of(f: &fmt::Formatter<'_>) -> Self {
        #[allow(deprecated, reason = "nothing else tells of `x?`")]
        let hex = f.flags() >> 4 & 3;
        let (plus, zero) = (f.sign_plus(), f.sign_aware_zero_pad());
        Self { fill: f.fill(), align: f.align(), plus, zero, width: f.width(), precision: f.precision(), hex }
    }

    pub fn write(self, out: &mut dyn Write, value: &dyn Debug) -> fmt::Result {
        let out = &mut Refill(out, self.fill);
        let (width, precision) = (self.width.unwrap_or(0), self.precision.unwrap_or(0));
        // Each rule adds one part to the format string. Its end only puts the arguments to use.
        macro_rules! choose {
            (sign $align:literal $width:literal) => {
                if self.plus { choose!(precision $align "+#" $width) } else { choose!(precision $align "#" $width) }
            };
            (precision $($part:literal)*) => {
                if self.precision.is_some() { choose!(base $($part)* ".2$") } else { choose!(base $($part)*) }
            };
            (base $($part:literal)*) => {
                match self.hex {
                    1 => choose!(write $($part)* "x"),
                    2 => choose!(write $($part)* "X"),
                    _ => choose!(write $($part)*),
                }
            };
            (write $($part:literal)*) => {
                write!(out, concat!("{0:", $($part,)* "?}{3:.1$}{3:.2$}"), value, width, precision, "")
            };
        }
        match (self.width, self.align, self.zero) {
            (None, ..) => choose!(sign "" ""),
            (_, None, false) => choose!(sign "" "1$"),
            (_, None, true) => choose!(sign "" "01$"),
            (_, Some(Alignment::Left), false) => choose!(sign "\u{10fffd}<" "1$"),
            (_, Some(Alignment::Left), true) => choose!(sign "\u{10fffd}<" "01$"),
            (_, Some(Alignment::Center), false) => choose!(sign "\u{10fffd}^" "1$"),
            (_, Some(Alignment::Center), true) => choose!(sign "\u{10fffd}^" "01$"),
            (_, Some(Alignment::Right), false) => choose!(sign "\u{10fffd}>" "1$"),
            (_, Some(Alignment::Right), true) => choose!(sign "\u{10fffd}>" "01$"),
        }
    }
}

/// Puts the real fill back.
struct Refill<'w>(&'w mut dyn Write, char);

impl Write for Refill<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut parts = text.split(FILL);
        self.0.write_str(parts.next().unwrap_or_default())?;
        parts.try_for_each(|part| self.0.write_char(self.1).and_then(|()| self.0.write_str(part)))
    }
}
