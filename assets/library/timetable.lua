--[==[
icon: "CALENDAR_DOTS",
caption: [Value("Value", "{}")],
model: Atomic(
    name: "Timetable",
    description: r##"Sends a number at the start, and again at each row of a timetable: a demand, a tariff or a set-point.

For one from a file, write `timetable(read_table("demand.csv"))` as the value, or for the weather `timetable(read_weather("site.epw"), "temperature")`. Other tools call this a schedule or a constant."##,
    time_resolution: "milliseconds",
    outputs: ["out"],
    parameters: [
        (name: "Value", default: "1", accepts: Timetable(), description: "A number, or a timetable of them"),
    ],
),
]==]

function constant_initialization()
  steps = get_parameter("Value")
end

function state_initialization()
  pause = duration(0)
end

function time_advance()
  return pause
end

function internal_transition()
  local value, lasts = value_at(steps)
  output("out", value)
  pause = lasts
end
