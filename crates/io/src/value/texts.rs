//! Cells of text: how many are held, and how one is tidied.

/// Many short texts in one allocation.
#[derive(Clone, Debug, Default)]
pub struct Texts {
    pub(crate) bytes: Vec<u8>,
    pub(crate) ends: Vec<usize>,
}

impl Texts {
    /// Appends a text.
    #[inline]
    pub fn push(&mut self, text: &[u8]) {
        self.push_with(|bytes| bytes.extend_from_slice(text));
    }

    /// Appends whatever `write` adds to its argument, as one text.
    #[inline]
    pub fn push_with(&mut self, write: impl FnOnce(&mut Vec<u8>)) {
        write(&mut self.bytes);
        self.ends.push(self.bytes.len());
    }

    /// The text at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> &[u8] {
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.bytes[start..self.ends[index]]
    }

    /// All texts, with nothing between them.
    pub fn joined(&self) -> &[u8] {
        &self.bytes
    }

    /// Where in [that](Self::joined) each of them ends.
    pub fn ends(&self) -> &[usize] {
        &self.ends
    }

    /// All texts, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        (0..self.ends.len()).map(|index| self.get(index))
    }
}

impl<T: AsRef<[u8]>> FromIterator<T> for Texts {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut texts = Self::default();
        items.into_iter().for_each(|item| texts.push(item.as_ref()));
        texts
    }
}

/// Removes surrounding blanks, Unicode's included, and stray byte-order marks.
#[inline]
pub(crate) fn trim(text: &[u8]) -> &[u8] {
    match text {
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => text,
        _ => str::from_utf8(text).map_or(text.trim_ascii(), |text| {
            text.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}').as_bytes()
        }),
    }
}

/// Whether `text` is one of the usual ways to write that there is nothing.
pub(crate) fn marks_missing(text: &[u8]) -> bool {
    const MARKS: [&str; 12] = [
        "NA",
        "N/A",
        "#N/A",
        "<NA>",
        "NaN",
        "NaT",
        "NULL",
        "(null)",
        "None",
        "nil",
        "\\N",
        "undefined",
    ];
    MARKS.iter().any(|mark| text.eq_ignore_ascii_case(mark.as_bytes()))
}

/// Appends `text` in lower case.
#[inline]
pub fn fold_case(text: &[u8], out: &mut Vec<u8>) {
    match str::from_utf8(text) {
        Ok(text) if !text.is_ascii() => out.extend(text.to_lowercase().bytes()),
        _ => out.extend(text.iter().map(u8::to_ascii_lowercase)),
    }
}
