//! Compiled models are kept from run to run, and machine code takes over part-way. Neither may show.

use std::sync::Arc;

use quadevs_kernel::{Tab, Value};

use crate::fixture::Fixture;

#[test]
fn a_later_run_sees_every_edit() {
    let mut fixture =
        Fixture::lua("result = runscript('a.lua') .. duration('minimum')").with_file("a.lua", "return 'a '");
    assert_eq!(fixture.result().to_plain_text(), "a 1 millisecond");
    fixture = fixture.with_file("a.lua", "return 'b '");
    assert_eq!(fixture.result().to_plain_text(), "b 1 millisecond");
    Arc::make_mut(&mut fixture.project.models[0]).set_code(Tab::ConstantInitialization, "result = duration(1, 's')");
    assert_eq!(fixture.result().to_plain_text(), "1 second");
    fixture.simulation.time_resolution = "nanoseconds".parse().ok();
    assert_eq!(fixture.result().to_plain_text(), "1 second");
}

#[test]
fn a_run_long_enough_to_be_compiled_and_collected_stays_exact() {
    let fixture = Fixture::ron(
        r#"Atomic(name: "From", outputs: ["out"], state_initialization: "n, line = 0, {{'0'}}",
            time_advance: "return duration(1, 's')",
            internal_transition: "n += 1 table.insert(line, {tostring(n)}) output('out', `{n}`) output('out', table.remove(line, 1))"),
        Atomic(name: "To", inputs: ["in"], statistics: [(name: "Result")], state_initialization: "sum = 0",
            external_transition: "local _, v = input() kept = v sum += tonumber(if type(v) == 'table' then v[1] else v)",
            finalization: "set_statistic('Result', sum)"),
        Coupled(name: "Both", statistics: [(name: "Result")], components: [(name: "a", model: "From"), (name: "b", model: "To")],
            links: [(from: (component: "a", port: "out"), to: (component: "b", port: "in"))],
            finalization: "set_statistic('Result', get_statistic('b', 'Result'))")"#,
    );
    assert_eq!(fixture.until("20001 s").result(), Value::Number(20_000.0 * 20_000.0));
}
