use quadevs_kernel::{Code, Folder};

use crate::fixture::{Fixture, utf16};

const CLEAN: &str = "room,area,code\n\"Hall, north\",12.5,007\nBüro,-9,\n";
const ROWS: &str = r#"{{area = 12.5, code = "007", room = "Hall, north"}, {area = -9, room = "Büro"}}"#;

fn csv(bytes: impl Into<Vec<u8>>) -> Fixture {
    Fixture::lua("result = read_csv('a.csv')").with_file("a.csv", bytes)
}

#[test]
fn every_encoding_reads_alike() {
    let marked = format!("\u{feff}{CLEAN}");
    let windows_1252 = |text: &str| text.chars().map(|character| character as u8).collect::<Vec<_>>();
    for bytes in [
        CLEAN.into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        windows_1252(CLEAN),
    ] {
        assert_eq!(csv(bytes).result().to_string(), ROWS);
    }
    for text in ["äöüÄÖÜß", "Größe 5°", "éèêë", "æøå ÆØÅ"] {
        assert_eq!(csv(windows_1252(&format!("a\n{text}"))).result().to_string(), format!("{{{{a = \"{text}\"}}}}"));
    }
    assert_eq!(csv(b"a\n5 \x80").result().to_string(), r#"{{a = "5 €"}}"#);
}

#[test]
fn another_code_page_or_damaged_utf_8_is_refused() {
    let cyrillic = b"city\nParis\n\xcc\xee\xf1\xea\xe2\xe0 \xe8 \xee\xe1\xeb\xe0\xf1\xf2\xfc\n".to_vec();
    for bytes in [cyrillic, ["name\nZoë Müller\nCaf".as_bytes(), b"\xe9\n"].concat()] {
        let problem = csv(bytes).error();
        assert_eq!((problem.code, problem.place.line), (Code::BadData, Some(3)));
    }
}

#[test]
fn every_layout_reads_alike() {
    for form in [
        &CLEAN.replace('\n', "\r\n"),
        &CLEAN.replace('\n', "\r"),
        &CLEAN.replace('\n', "\n\n"),
        "room;area;code\nHall, north;12,5;007\nBüro;−9;",
        "room\tarea\tcode\nHall, north\t12.5\t007\nBüro\t-9\t\n",
        "sep=|\nroom|area|code\nHall, north|12.5|007\nBüro|-9|\n",
        "Rooms;;\nroom;area;code;\nHall, north;12,5;007;\nBüro;-9;;",
        " room , area , code\n \"Hall, north\" , 12.5 , 007\nBüro , -9 , \n",
        "\n\n,room,area,code\n,\"Hall, north\",12.5,007\n,,,\n,Büro,-9,\n",
        &format!("Rooms of the east wing\n{CLEAN}"),
        &format!("Rooms, east wing\n\n{CLEAN}"),
        &format!("Author,Facilities\nYear,2024\n\n{CLEAN}"),
        &format!("# Exported on Monday, at noon\n# In square metres\n{CLEAN}"),
    ] {
        assert_eq!(csv(form).result().to_string(), ROWS, "{form}");
    }
}

#[test]
fn one_column_may_have_decimal_commas_or_a_title() {
    for form in
        ["x\n1.5\n2", "x\n1,5\n2", "Areas\n\nx\n1.5\n2", "# Areas\nx\n1.5\n2", "sep=;\nx\n1,5\n2", "x\n\n1.5\n2"]
    {
        assert_eq!(csv(form).result().to_string(), "{{x = 1.5}, {x = 2}}", "{form}");
    }
}

#[test]
fn what_only_looks_like_a_number_stays_text() {
    for text in ["007", "12345678901234567890", "NaN", "inf", "0x10", "1.2.3", "2024-01-02", "555 123 456", "5%"] {
        assert_eq!(csv(format!("a,b\n{text},1")).result().to_string(), format!("{{{{a = \"{text}\", b = 1}}}}"));
    }
    assert_eq!(csv("a,b\n\"x\n\"\"y\"\"\",1e3").result().to_string(), r#"{{a = "x\n\"y\"", b = 1000}}"#);
    assert_eq!(csv("a,b\n").result().to_string(), "{}");
}

#[test]
fn a_header_is_told_from_a_title_where_there_is_a_sign() {
    for (text, rows) in [
        ("# of items\n1\n3", r##"{{["# of items"] = 1}, {["# of items"] = 3}}"##),
        ("Rooms\n\na,b\nx,y\nz,w", r#"{{a = "x", b = "y"}, {a = "z", b = "w"}}"#),
        ("Rooms\na,b,c\nx,y,z", r#"{{a = "x", b = "y", c = "z"}}"#),
        ("Rooms\na,b\n5 m,y", r#"{{a = "5 m", b = "y"}}"#),
    ] {
        assert_eq!(csv(text).result().to_string(), rows);
    }
}

#[test]
fn what_is_ragged_or_ambiguous_is_refused_with_its_row_and_cause() {
    for (text, line, cause) in [
        ("", 1, "empty"),
        ("a,b\n\n1,2\n1,2,3", 4, "3 cells"),
        ("a,b\n1,2\n1", 3, "1 cell,"),
        ("a,,c\n1,2,3", 2, "no name"),
        ("a,a\n1,2", 1, "two columns"),
        ("a,b\n1,\"x\n2,y", 2, "never closes"),
        ("a,b\n1,2\n\0", 3, "not text"),
        ("a;b\n1,5;x\n2.5;y", 3, "2.5"),
        ("a,b\n\"1,234\",x", 2, "thousands"),
        ("a;b\n1.234,5;x", 2, "1.234,5"),
        ("a;b\n1\u{a0}234,5;x", 2, "one number or several"),
        ("Areas\nx\n1\n2", 2, "title"),
        ("route\nA;B\nB;C\nC;D", 2, "title"),
        ("name\nSmith, John\nDoe, Jane\nRoe, Jim", 2, "title"),
        ("name,\nAnn,\nBob,late\nCy,\nDi,", 3, "title"),
        ("name\nAnn\nBob,late\nCy,early\nDi,late", 3, "title"),
        ("1,2\n3,4", 1, "no names"),
        ("1,2,3\n4,5,6", 1, "no names"),
        ("x\n1\n2\n3\n4,5,6", 5, "3 cells"),
        ("Rooms\n\nname\nHall\nOffice", 3, "title"),
        ("Rooms, east\n\nroom,area\nHall,12", 3, "title"),
    ] {
        let problem = csv(text).error();
        assert_eq!(
            (problem.code, problem.place.file.as_deref(), problem.place.line),
            (Code::BadData, Some("a.csv"), Some(line)),
            "{text}"
        );
        assert!(problem.message.contains(cause), "{problem}");
    }
}

#[test]
fn only_the_folder_can_be_read() {
    let outer = tempfile::tempdir().unwrap();
    let (folder, secret) = (outer.path().join("dossier été 数据"), outer.path().join("secret.txt"));
    std::fs::create_dir_all(folder.join("sub folder")).unwrap();
    std::fs::write(folder.join("sub folder/é.txt"), "inside").unwrap();
    std::fs::write(&secret, "outside").unwrap();
    #[cfg(unix)]
    std::os::unix::fs::symlink(&secret, folder.join("link.txt")).unwrap();
    let read = |name: &str| {
        let mut fixture = Fixture::lua(&format!("result = read_text([[{name}]])"));
        fixture.options.folder = Folder::of_project(&folder.join("project.ron"));
        fixture
    };
    for name in ["sub folder/é.txt", "sub folder\\é.txt", "./other/../sub folder/é.txt"] {
        assert_eq!(read(name).result().to_plain_text(), "inside");
    }
    for name in ["../secret.txt", secret.to_str().unwrap(), "link.txt", "missing.txt", "sub folder", ""] {
        assert_eq!(read(name).error().code, Code::FileAccess, "{name}");
    }
}
