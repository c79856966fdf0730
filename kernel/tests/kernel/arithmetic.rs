//! The interpreter, machine code and the compiler's constant folding give the same bits.

use quadevs_kernel::{Tab, Value};

use crate::fixture::Fixture;

const VALUES: [&str; 14] = [
    "0",
    "-0",
    "1",
    "0.1",
    "-2.5",
    "0.49999999999999994",
    "3.7",
    "31",
    "1234567.891",
    "-4294967297.5",
    "1e300",
    "5e-324",
    "(1/0)",
    "(0/0)",
];

fn members(library: &str) -> Vec<String> {
    let code = format!(
        "result = {{}} for name, member in {library} do if type(member) == 'function' then table.insert(result, name) end end"
    );
    let Value::List(names) = Fixture::lua(&code).result() else { panic!() };
    names.iter().map(|name| format!("{library}.{}", name.to_plain_text())).collect()
}

/// Each is over `A`, `B` and `C`.
fn expressions() -> Vec<String> {
    let mut expressions: Vec<String> =
        ["-A", "A * B + C", "A - B * C", "A .. ''", "tonumber(tostring(A))", "string.format('%.17g', A)"]
            .map(String::from)
            .into();
    for operator in ["+", "-", "*", "/", "//", "%", "^", "<", "<=", "=="] {
        let operands = ["B", "0", "1", "-1", "2", "3", "0.5", "0.1"];
        let sides = operands.iter().map(|operand| format!("A {operator} {operand}, {operand} {operator} A"));
        expressions.push(sides.collect::<Vec<_>>().join(", "));
    }
    for function in [members("math"), members("bit32")].concat().iter().filter(|name| !name.contains("random")) {
        expressions.extend(["A", "A, B", "A, 2", "A, B, C"].map(|arguments| format!("({function}({arguments}))")));
    }
    expressions
}

/// Constant Initialization is interpreted, and lasts long enough for Finalization to be compiled.
#[test]
fn every_operator_and_numeric_function_gives_the_same_bits_however_it_runs() {
    for expression in expressions() {
        let with = |[a, b, c]: [&str; 3]| {
            expression.replace('A', &format!("({a})")).replace('B', &format!("({b})")).replace('C', &format!("({c})"))
        };
        let folded: String = (0..VALUES.len() * 2)
            .map(|index| [index, index * 3 + index / 14 + 1, index * 5 + 3].map(|index| VALUES[index % VALUES.len()]))
            .map(|values| format!("{{function() return {} end, {}}},", with(values), values.join(", ")))
            .collect();
        let start = format!(
            "values, folded = {{{}}}, {{{folded}}}
            function f(a, b, c) return {} end
            function bits(is_fine, ...) return if is_fine then tostring({{...}}) else 'error' end
            function all()
              local results, n = {{}}, #values
              for i = 0, n * n * n - 1 do
                results[i + 1] = bits(pcall(f, values[i % n + 1], values[i // n % n + 1], values[i // (n * n) + 1]))
              end
              return results
            end
            interpreted = all()",
            VALUES.join(", "),
            with(["a", "b", "c"]),
        );
        let end = "local differences = {}
            for i, native in all() do
              if native ~= interpreted[i] then table.insert(differences, `case {i}: {native}, {interpreted[i]}`) end
            end
            for _, case in folded do
              local constant, computed = bits(pcall(case[1])), bits(pcall(f, case[2], case[3], case[4]))
              if constant ~= computed then table.insert(differences, `folded {case}: {constant}, {computed}`) end
            end
            set_statistic('Result', differences[1])";
        let fixture = Fixture::tabs(&[(Tab::ConstantInitialization, &start), (Tab::Finalization, end)]);
        assert_eq!(fixture.result(), Value::Nil, "{expression}");
    }
}

#[test]
fn every_nan_is_packed_and_formatted_alike() {
    let code = "local zero = 0 result = {} for _, nan in {zero / zero, -(zero / zero), math.sqrt(-1 - zero)} do
        result[string.pack('d', nan) .. string.format('%f', nan)] = true end
        result = next(result, next(result)) == nil";
    assert_eq!(Fixture::lua(code).result(), Value::Boolean(true));
}
