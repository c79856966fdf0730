//! `compare` and `report`.

use std::fs;

use serde_json::Value as Json;

use super::Scratch;

/// Cost is shared luck, plus the Extra and some luck of the design's own. Its true difference is the Extra.
const DESIGNS: &str = r#"Project(format: 2, description: "<script>alert(1)</script> & more", models: [
    Process(name: "Shop", description: "</svg><b>bold</b>", parameters: [(name: "Extra", default: "0"), (name: "Unlucky", default: "2")],
        statistics: [(name: "Cost"), (name: "Note")], outputs: ["<i>out</i>"],
        constant_initialization: "extra, unlucky = get_parameter('Extra'), get_parameter('Unlucky')",
        process: "local luck, own = math.random(), math.random()
            cost = 10 * luck + (if extra > 0 then extra + own - 0.5 else 0)
            assert(luck < unlucky, 'a bad day')
            for step = 1, 10 do track('<u>Level</u>', step + own) observe('Wait', duration(step + extra, 'min')) output('<i>out</i>', step) wait(duration(1, 'h')) end",
        finalization: "set_statistic('Cost', cost) set_statistic('Note', '<img src=x>')"),
    Atomic(name: "Other", statistics: [(name: "Cost"), (name: "Size")], finalization: "set_statistic('Cost', 1) set_statistic('Size', 2)"),
    Coupled(name: "<Town>", components: [(name: "<a href=x>", model: "Shop")])],
    simulations: [(name: "A", model: "Shop", seed: 7), (name: "B <b>", model: "Shop", seed: 99, parameters: {"Extra": "1"}),
        (name: "Frail", model: "Shop", parameters: {"Unlucky": "0.7"}), (name: "Else", model: "Other"), (name: "Town", model: "<Town>")])"#;

fn number(json: &Json) -> f64 {
    json.as_f64().unwrap()
}

#[test]
fn a_paired_interval_is_what_single_runs_give_by_hand() {
    let scratch = Scratch::new(DESIGNS);
    let cost = |name, seed: u64| {
        number(
            &scratch.command("run", &["--simulation", name, "--seed", &seed.to_string(), "--json"]).json()["statistics"]
                ["Cost"],
        )
    };
    let differences = Vec::from_iter((7..12).map(|seed| cost("B <b>", seed) - cost("A", seed)));
    let mean = differences.iter().sum::<f64>() / 5.0;
    // Student's t for four degrees of freedom.
    let half = 2.776_445_105 * (differences.iter().map(|each| (each - mean).powi(2)).sum::<f64>() / 4.0 / 5.0).sqrt();
    let compared = scratch.command("compare", &["A", "B <b>", "--replications", "5", "--json"]).json();
    let (second, cost) = (&compared["simulations"][1], &compared["simulations"][1]["statistics"]["Cost"]);
    for (found, wanted) in [
        (&cost["difference"], mean),
        (&cost["difference_ci95"][0], mean - half),
        (&cost["difference_ci95"][1], mean + half),
    ] {
        assert!((number(found) - wanted).abs() < 1e-8, "{found} is not {wanted}");
    }
    let wait = &second["statistics"]["Wait / mean"];
    assert!(wait["difference"] == 60.0 && wait["unit"] == "seconds" && compared["replications"] == 5, "{compared}");
    assert_eq!(
        compared,
        scratch.command("compare", &["A", "B <b>", "--replications", "5", "--json", "--jobs", "1"]).json()
    );
    let words = scratch.command("compare", &["A", "B <b>"]).stdout;
    assert!(
        words.contains("30 runs each, with the seeds 7 to 36")
            && words.contains("Clearly higher")
            && words.contains("The same in every run"),
        "{words}"
    );
}

#[test]
fn the_interval_covers_the_true_difference_about_19_times_in_20() {
    // Each measure is a trial of its own.
    let scratch = Scratch::new(
        r#"Project(format: 2, simulations: [(name: "A", model: "M"), (name: "B", model: "M", parameters: {"Extra": "1"})],
        models: [Atomic(name: "M", parameters: [(name: "Extra", default: "0")], constant_initialization: "extra = get_parameter('Extra')", state_initialization: "
            for trial = 1, 400 do observe(`T{trial}`, 10 * math.random() + extra * (0.3 + math.random() + math.random() - 1)) end")])"#,
    );
    let compared = scratch.command("compare", &["--replications", "8", "--json"]).json();
    let covers = |trial: &u32| {
        let ends = &compared["simulations"][1]["statistics"][format!("T{trial} / mean")]["difference_ci95"];
        (number(&ends[0])..=number(&ends[1])).contains(&0.3)
    };
    let covered = (1..=400).filter(covers).count();
    // Three standard deviations around 380.
    assert!((367..=393).contains(&covered), "{covered} of 400");
}

#[test]
fn failed_runs_and_results_that_are_not_shared_are_named() {
    let scratch = Scratch::new(DESIGNS);
    let finished = scratch.command("compare", &["A", "Frail", "Else", "--json"]);
    finished.says(1, "runs of \"Frail\" failed");
    let [_, frail, other] = [0, 1, 2].map(|position| finished.json()["simulations"][position].clone());
    assert!(number(&frail["failed"]) > 0.0 && frail["failures"][0]["error"].as_str().unwrap().contains("A bad day"));
    assert_eq!(number(&frail["failed"]) + number(&frail["statistics"]["Cost"]["pairs"]), 30.0);
    assert!(frail["statistics"]["Cost"]["difference"] == 0.0 && other["not_compared"] == serde_json::json!(["Size"]));
    scratch.command("compare", &["A"]).says(2, "at least two");
    scratch.command("compare", &["A", "Z"]).says(2, "No simulation is named \"Z\"");
}

fn report(scratch: &Scratch) -> String {
    let path = scratch.beside("report.html");
    scratch.command("report", &["A", "B <b>", "Town", "--output", &path, "--replications", "10"]).says(0, "");
    path
}

#[test]
fn a_report_stands_alone_and_its_text_stays_text() {
    let scratch = Scratch::new(DESIGNS);
    let html = fs::read_to_string(report(&scratch)).unwrap();
    let fingerprint =
        scratch.command("run", &["--simulation", "A", "--json"]).json()["fingerprint"].as_str().unwrap().to_owned();
    for wanted in [
        &fingerprint,
        "seeds 7 to 16",
        "Clearly higher",
        "&lt;a href=x&gt;</text>",
        "&lt;script&gt;",
        "Mean of 10 runs",
        "&lt;img src=x&gt;",
    ] {
        assert!(html.contains(wanted), "{wanted}");
    }
    for markup in ["<script", "<b>", "<i>", "<u>", "<a ", "<img", "<Town", "<link", "src=\""] {
        assert!(!html.contains(markup), "{markup}");
    }
    scratch.command("report", &["--output", scratch.project.to_str().unwrap()]).says(2, "the project itself");
    scratch
        .command("report", &["Frail", "--set", "Unlucky=0", "--output", &scratch.beside("report.html")])
        .says(1, "Every run failed");
    assert_eq!(fs::read_to_string(scratch.beside("report.html")).unwrap(), html);
}

#[test]
#[ignore = "needs Chromium"]
fn a_browser_with_no_network_finds_the_figures_and_tables() {
    let (scratch, folder) = (Scratch::new(DESIGNS), tempfile::tempdir().unwrap());
    let probe = "<script>onload = () => { const all = selector => [...document.querySelectorAll(selector)];
        document.body.textContent = `found ${all('figure > svg').filter(svg => svg.getBBox().width > 100).length} figures, ` +
            `${all('table').length} tables, ${all('b, i, u, a, img').length} injected, ${all('svg text').some(text => text.textContent == '<a href=x>')}` }</script>";
    let page = folder.path().join("page.html");
    fs::write(&page, fs::read_to_string(report(&scratch)).unwrap() + probe).unwrap();
    let flags = [
        "--headless",
        "--no-sandbox",
        "--disable-gpu",
        "--disable-background-networking",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--dump-dom",
    ];
    let mut browser = std::process::Command::new("chromium");
    let shown =
        browser.args(flags).arg(format!("--user-data-dir={}", folder.path().display())).arg(&page).output().unwrap();
    let dom = String::from_utf8_lossy(&shown.stdout);
    assert!(dom.contains("found 4 figures, 6 tables, 0 injected, true"), "{}", dom.rsplit("<body>").next().unwrap());
}
