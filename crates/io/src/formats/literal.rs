//! The Python literals that a NumPy header is written in.

/// Deeper nesting is refused, so that no header can overflow the stack.
const MOST_DEPTH: usize = 32;

pub(super) enum Literal<'a> {
    Text(&'a str),
    /// A number, `True` or `False`.
    Word(&'a str),
    /// A tuple or a list; or a dict, as its keys and values in turn.
    Items(Vec<Literal<'a>>),
}

impl<'a> Literal<'a> {
    pub fn parse(mut text: &'a str) -> Option<Self> {
        Self::take(&mut text, MOST_DEPTH)
    }

    fn take(rest: &mut &'a str, depth: usize) -> Option<Self> {
        match rest.chars().next()? {
            quote @ ('\'' | '"') => {
                let text;
                (text, *rest) = rest[1..].split_once(quote)?;
                Some(Self::Text(text))
            }
            '(' | '[' | '{' => {
                *rest = &rest[1..];
                let mut items = Vec::new();
                loop {
                    *rest = rest.trim_start_matches([' ', ',', ':']);
                    if let Some(after) = rest.strip_prefix([')', ']', '}']) {
                        *rest = after;
                        return Some(Self::Items(items));
                    }
                    items.push(Self::take(rest, depth.checked_sub(1)?)?);
                }
            }
            _ => {
                let word;
                (word, *rest) = rest.split_at(
                    rest.find(|c: char| !c.is_ascii_alphanumeric()).filter(|&len| len > 0)?,
                );
                Some(Self::Word(word))
            }
        }
    }

    /// The value under `key`, in a dict.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let Self::Items(items) = self else { return None };
        items
            .chunks_exact(2)
            .find(|pair| matches!(pair[0], Self::Text(it) if it == key))
            .map(|pair| &pair[1])
    }

    /// A tuple of counts. Python 2 ended each with `L`.
    pub fn counts(&self) -> Option<Vec<usize>> {
        let Self::Items(items) = self else { return None };
        let count = |item: &Self| {
            if let Self::Word(word) = item { word.trim_end_matches('L').parse().ok() } else { None }
        };
        items.iter().map(count).collect()
    }
}
