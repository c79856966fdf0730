//! A hand-written project may have comments, which saving does not keep.

/// Whether the text of a project file has a comment outside its quoted texts.
pub(crate) fn has_comments(text: &str) -> bool {
    let mut rest = text;
    while let Some(at) = rest.find(['"', '/']) {
        let (before, after) = (&rest[..at], &rest[at + 1..]);
        if rest[at..].starts_with('/') {
            return true;
        }
        let unhashed = before.trim_end_matches('#');
        rest = if unhashed.ends_with('r') {
            after.split_once(&format!("\"{}", &before[unhashed.len()..])).map_or("", |(_, after)| after)
        } else {
            let mut is_escaped = false;
            let is_end = |character: char| {
                let is_end = character == '"' && !is_escaped;
                is_escaped = character == '\\' && !is_escaped;
                is_end
            };
            after.split_once(is_end).map_or("", |(_, after)| after)
        };
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slashes_in_texts_are_not_comments() {
        let texts = r###"(a: "7 // \" 2 \\", b: r#"x = "//" "#, c: r##""#/*"##, d: r"\")"###;
        assert!(!has_comments(texts));
        assert!(has_comments(&format!("{texts} // why")) && has_comments(&format!("/* why */ {texts}")));
    }
}
