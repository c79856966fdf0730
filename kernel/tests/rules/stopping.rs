use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use quadevs_kernel::{Code, Tab};

use crate::fixture::Fixture;

/// Each would run for many seconds at the least, from its `print` on.
const SLOW: &[&str] = &[
    "print() while true do end",
    "print() string.find(string.rep('a', 300), string.rep('.-', 9) .. 'b')",
    "print() string.rep('a', 1e6):gsub('a*b', '')",
    "local text = string.rep('a', 4e6) print() while true do text:find(string.rep('a', 1e6) .. 'b', 1, true) end",
    "local text = string.rep('a', 4e6) print() while true do text:split(string.rep('a', 1e6) .. 'b') end",
    "print() while true do pcall(function() while true do end end) end",
    "print() while true do xpcall(function() while true do end end, function() while true do end end) end",
    "local list = long_texts() print() table.sort(list)",
    "local list = long_texts() print() table.sort(list, function(a, b) return a < b end)",
    "local list = table.create(5e6, 1) print() table.sort(list, math.isnan)",
];

const LONG_TEXTS: &str = "local function long_texts()
    local list, long = table.create(2e5), string.rep('a', 2e5)
    local two = {long .. 'a', long .. 'b'}
    for i = 1, 2e5 do list[i] = two[i % 2 + 1] end
    return list end ";

/// Far above the 0.2 s that is promised, so that a busy machine passes; `cargo bench` has the real delay.
const PATIENCE: Duration = Duration::from_secs(2);

#[test]
fn stop_breaks_into_slow_library_calls() {
    for code in SLOW {
        let mut fixture = Fixture::tabs(&[(Tab::StateInitialization, &format!("{LONG_TEXTS}{code}"))]);
        let ((began, beginning), stopper) = (mpsc::channel(), fixture.options.stopper.clone());
        fixture.options.on_print = Arc::new(move |_| began.send(()).unwrap());
        let stopping = std::thread::spawn(move || {
            beginning.recv().unwrap();
            std::thread::sleep(Duration::from_millis(10));
            stopper.stop();
            Instant::now()
        });
        let problem = fixture.error();
        assert!(stopping.join().unwrap().elapsed() < PATIENCE, "{code}");
        assert_eq!((problem.code, problem.place.line), (Code::Stopped, Some(5)), "{code}");
    }
}

#[test]
fn a_timeout_is_not_caught_by_pcall() {
    let mut fixture =
        Fixture::lua("while true do pcall(string.find, string.rep('a', 300), string.rep('.-', 9) .. 'b') end");
    fixture.options.timeout = Some(Duration::from_millis(50));
    assert_eq!(fixture.error().code, Code::Timeout);
}

#[test]
fn what_can_be_stopped_gives_the_usual_results() {
    let sorted = "local list = {} for i = 1, 2000 do list[i] = duration(i * 7 % 2000, 's') end
        table.sort(list) result = `{list[1]} {list[2000]}`";
    assert_eq!(Fixture::lua(sorted).result().to_plain_text(), "0 seconds 1999 seconds");
    let problem = Fixture::lua("local list = table.create(2000, 1)\nlist[9] = 'a' table.sort(list)").error();
    assert_eq!((problem.code, problem.place.line), (Code::Lua, Some(2)));
    let found = "local long, part = string.rep('ab', 1e6) .. '.c-ab', string.rep('ab', 500) .. '.c'
        local pieces = long:split(part)
        result = {{long:find(part, 5, true)}, {long:find(part, -10, true) or false}, #pieces, #pieces[1], pieces[2]}";
    assert_eq!(Fixture::lua(found).result().to_string(), r#"{{1999001, 2000002}, {false}, 2, 1999000, "-ab"}"#);
}
