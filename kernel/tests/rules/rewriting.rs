//! Random ordinary Lua does the same in a model as in plain Luau, step for step, and fails on the same line.

use quadevs_kernel::{InputMessage, Tab, Value};

use crate::fixture::Fixture;
use crate::{Dice, seeds};

/// `note` records what it is given, and hands it back. Everything else here has an effect that it records.
const PRELUDE: &str = r#"local trace = {}
local function note(...)
  for i = 1, select('#', ...) do trace[#trace + 1] = tostring((select(i, ...))) end
  trace[#trace + 1] = ";" return ...
end
g, h, T = 1, 2, {1, 2, 3, x = 4}
local a, k, V, now, value, v0, t0 = 5, 1, 6, 7, 8, 9, {6, 7, 8, x = 9}
local backing = {10, 11, 12, x = 13}
local proxy = setmetatable({}, {
  __index = function(_, key) note("get", key) return backing[key] end,
  __newindex = function(_, key, new) note("set", key, new) backing[key] = new end,
  __add = function() return note(14) end, __len = function() return note(15) end,
  __call = function(_, ...) return note(16, ...) end, __concat = function() return note(17) end,
})
local heir = setmetatable({}, {__index = backing, __newindex = backing})
local function shift() g += 1 a += 1 k = k % 3 + 1 T.x += 1 return note(k) end
local function replace() t0 = {a, g, h, x = k} T = {g, a, k, x = h} return note(1) end
local function many(...) return select('#', ...), ... end
function t0.add(self, n, ...) note(self.x, ...) return self.x + n end
local object, nothing = {x = 18, add = t0.add}, nil
"#;
const EPILOGUE: &str = "
note(g, h, a, k, V, now, value, v0, T.x, t0.x, backing.x, unpack(T)) note(unpack(t0)) note(unpack(backing))
result = table.concat(trace, ' ')";

/// Each capital in angle brackets is replaced by one of its forms. The first forms of each end the recursion.
const GRAMMAR: &[(&str, &[&str])] = &[
    (
        "<N>",
        &[
            "3",
            "0x10",
            "1_0.5e-1",
            "<P>",
            "<P>",
            "shift()",
            "replace()",
            "note(<N>)",
            "<N> +<_><N>",
            "<N> - -<P>",
            "- -<P>",
            "(<N> - <N>) * 2 % 7",
            "2 ^ -2 * <N>",
            "<N> // 2",
            "(proxy + <N>)",
            "#proxy",
            "#T",
            "(proxy .. 'x')",
            "proxy(<L>)",
            "object:add(<N>,<_><L>)",
            "object<_>:add(1)",
            "(many(<L>))",
            "select('#', <L>)",
            "#{<L>}",
            "#<S>",
            "math.max(<L>)",
            "(if <B> then <N> elseif <B> then 1 else <N>)",
            "(<B> and <N> or <N>)",
            "({x = <N>, [<K>] = <N>; <L>}).x",
            "(function(...) local first = ... return first + select('#', ...) end)(<L>)",
            "(<N> :: number)",
        ],
    ),
    ("<P>", &["g", "h", "a", "V", "now", "value", "v0", "<T>.x", "<T>[<K>]", "<T><_>[<K>]", "<T>['x']"]),
    ("<T>", &["T", "t0", "proxy", "heir", "backing"]),
    ("<K>", &["1", "k", "'x'", "shift()", "replace()", "note(2)"]),
    ("<L>", &["1", "<N>", "<N>,<_><N>", "many(<N>, <N>)", "<N>, many()", "(many(<N>)), <N>"]),
    ("<B>", &["true", "not nothing", "<N> < <N>", "<N> ~= <N>", "not (<N> >= <N>)", "<B> and <B>", "<B> or <B>"]),
    (
        "<S>",
        &[
            "'a'",
            r#""\65\x42\u{e9}\n\"\z   b""#,
            "[==[\nlong ]] -- text\n]==]",
            "'one\\\ntwo'",
            "`{<N>}% \\{ {<B>}`",
            "`plain`",
            "(<S> .. <N> .. <S>)",
            "('%5.1f'):format(<N>)",
            "`{a}{shift()}{a}{g}`",
        ],
    ),
    ("<_>", &[" ", " ", " ", "\n", " -- end \"\n", " --[[ a\nb ]] "]),
    (
        "<X>",
        &[
            "note(<L>)",
            "note(<S>)",
            "note 'text'",
            "<P> =<_><N>",
            "<P> = <N>",
            "<P>, <P> = <N>,<_><N>",
            "<P>, <P> = many(<L>)",
            "<P>, <P>, <P> = <N>, many(<L>)",
            "<P> = <N>, <N>",
            "t0[k], k = <N>, 2",
            "k, T[k] = 3, <N>",
            "<P> += <N>",
            "<P> -=<_><N> - 1",
            "<P> *= 1 + 1",
            "<P> //= 2",
            "<P> %= 5",
            "local a, g = <N>, <N>",
            "do local text = <S> text ..= <N> note(text) end",
            "do local list = {} table.insert(list, (<N>)) note(unpack(list)) end",
            "do local list = {1, 2, 3} note(table.remove(list, k)) note(table.remove(list)) note(table.remove(list, 4), #list) end",
            "if <B> then<_><X> elseif <B> then <X> else <X> end",
            "for i = 1, 3 do if i == k then continue end <X> end",
            "for _, each in {<L>} do note(each) <X> break end",
            "do local n = 0 repeat n += 1 local done = n > 1 <X> until done end",
            "while <B> do <X> break end",
            "do local function inner(x: number, ...) <X> return x, ... end note(inner(<L>)) end",
            "function object:add(n) return note(self.x - n) end",
            "note(pcall(function() <X> end))",
        ],
    ),
    (
        "<F>",
        &[
            "error('stop')",
            "<P> = nothing.x",
            "nothing.x = <N>",
            "nothing(<N>)",
            "T.y += 1",
            "<P> = 1 + nothing",
            "T[nothing] = 1",
            "nothing:method()",
            "table.insert(nothing, 1)",
        ],
    ),
];

fn expand(dice: &mut Dice, form: &str, depth: usize) -> String {
    let next = GRAMMAR.iter().filter_map(|(name, forms)| Some((form.find(name)?, forms))).min();
    let Some((at, forms)) = next else { return form.to_owned() };
    let chosen = dice.pick(if depth > 3 { &forms[..forms.len().min(4)] } else { forms });
    format!("{}{}{}", &form[..at], expand(dice, chosen, depth + 1), expand(dice, &form[at + 3..], depth))
}

/// The trace, or the line of the error.
type Outcome = Result<String, usize>;

fn in_plain_luau(source: &str) -> Outcome {
    let lua = mlua::Lua::new();
    lua.load(source).set_name("=plain").exec().map(|()| lua.globals().get("result").unwrap()).map_err(|error| {
        assert!(!matches!(error, mlua::Error::SyntaxError { .. }), "{error}\n{source}");
        error.to_string().split("plain:").nth(1).unwrap().split(':').next().unwrap().parse().unwrap()
    })
}

fn in_a_model(source: &str, tab: Tab) -> Outcome {
    let mut fixture = Fixture::tabs(&[(tab, source), (Tab::Finalization, "set_statistic('Result', result)")]);
    fixture.simulation.inputs.push(InputMessage::new("0", "in", "1"));
    let (report, _) = fixture.run();
    report.error().map_or(Ok(()), |problem| Err(problem.place.line.unwrap()))?;
    Ok(report.statistic("Result").map(Value::to_plain_text).unwrap())
}

/// A model that never names `setmetatable` gets lighter checks.
fn without_metatables(source: &str) -> String {
    let (start, end) = (source.find("local proxy").unwrap(), source.find("local function shift").unwrap());
    let rest = source[end..].replace("(proxy +", "(1 +").replace("(proxy .. 'x')", "1").replace("proxy(", "many(");
    format!("{}local proxy, heir = backing, backing\n{rest}", &source[..start])
}

#[test]
fn rewriting_keeps_the_meaning_of_lua() {
    let mut failures = 0;
    for seed in seeds(80) {
        let mut dice = Dice::new(seed);
        let ending = if dice.chance(0.25) { "<_><F>" } else { "" };
        let body = expand(&mut dice, &("<X>;<_>".repeat(8) + ending), 0);
        let source = format!("{PRELUDE}{body}{EPILOGUE}");
        let source = if dice.chance(0.3) { without_metatables(&source) } else { source };
        let tab = dice.pick(&[Tab::ConstantInitialization, Tab::StateInitialization, Tab::ExternalTransition]);
        let expected = in_plain_luau(&source);
        assert_eq!(in_a_model(&source, tab), expected, "seed {seed}, {tab}:\n{source}");
        failures += u64::from(expected.is_err());
    }
    assert!((5..seeds(80).end / 2).contains(&failures), "{failures}");
}

#[test]
fn messages_leave_in_the_order_sent_however_they_are_sent() {
    let helper = "function relay(value) output('out', value) end";
    for (code, expected) in [
        ("output('out', 1) output('out', {2}) relay(3) output('out', 'four')", "1 {2} 3 \"four\""),
        ("relay(1) output('out', 2)", "1 2"),
        ("output('out', {1}) output('out', nil)", "{1} nil"),
        ("output('out', relay(1)) output('out', 2)", "1 nil 2"),
        ("for i = 1, 3 do output('out', i) if i == 2 then return end end", "1 2"),
    ] {
        let fixture = Fixture::tabs(&[
            (Tab::ConstantInitialization, helper),
            (Tab::TimeAdvance, "return duration(1, 's')"),
            (Tab::InternalTransition, code),
        ]);
        assert_eq!(fixture.until("2 s").messages().join(" ").replace("1 second out ", ""), expected);
    }
}
