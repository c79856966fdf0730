//! Runs every block of code in the manual. A page's test takes all of its blocks, so a new block fails until it is run too.

mod commands;
mod lua;

use std::fs;

use pulldown_cmark::{Event, Parser, Tag, TagEnd};

use crate::command::source;

fn pages() -> Vec<String> {
    let in_folder = |folder: &'static str| {
        let names = source(folder).read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
        names.filter(|name| name.ends_with(".md")).map(move |name| format!("{folder}/{name}"))
    };
    in_folder("docs").chain(in_folder("assets/help")).chain(["README.md".to_owned()]).collect()
}

fn text_of(page: &str) -> String {
    fs::read_to_string(source(page)).unwrap().replace("\r\n", "\n")
}

fn all_blocks(page: &str) -> Vec<String> {
    let (mut blocks, mut is_inside) = (Vec::<String>::new(), false);
    for event in Parser::new(&text_of(page)) {
        match event {
            Event::Start(Tag::CodeBlock(_)) => {
                is_inside = true;
                blocks.push(String::new());
            }
            Event::End(TagEnd::CodeBlock) => is_inside = false,
            Event::Text(text) if is_inside => blocks.last_mut().unwrap().push_str(&text),
            _ => {}
        }
    }
    blocks
}

#[track_caller]
fn blocks<const COUNT: usize>(page: &str) -> [String; COUNT] {
    all_blocks(page).try_into().unwrap_or_else(|all| panic!("{page} has other blocks than its test runs: {all:#?}"))
}

#[test]
fn every_page_with_code_has_a_test() {
    let tests = text_of("tests/manual/lua.rs") + &text_of("tests/manual/commands.rs");
    for page in pages().iter().filter(|page| !all_blocks(page).is_empty()) {
        assert!(tests.contains(&format!("blocks(\"{page}\")")), "{page}");
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.chars().filter(|letter| letter.is_alphanumeric() || *letter == '-').collect::<String>()
    };
    for page in pages() {
        for event in Parser::new(&text_of(&page)) {
            let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event else { continue };
            let (file, wanted) = dest_url.split_once('#').unwrap_or((&dest_url, ""));
            let path = if file.is_empty() { source(&page) } else { source(&page).with_file_name(file) };
            assert!(path.exists(), "{page}: {dest_url}");
            let has_heading = |text: String| text.lines().any(|line| line.starts_with('#') && anchor(line) == wanted);
            assert!(wanted.is_empty() || has_heading(fs::read_to_string(path).unwrap()), "{page}: {dest_url}");
        }
    }
}
