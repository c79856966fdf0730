--[==[
icon: "CLOCK",
caption: [Value("Period", "every {}")],
model: Atomic(
    name: "Clock",
    description: "Ticks at a steady pace, and sends the number of each tick.",
    time_resolution: "milliseconds",
    outputs: ["tick"],
    parameters: [
        (name: "Period", default: r#"duration(1, "minutes")"#, accepts: Duration(above: "0"), description: "The time between two ticks"),
        (name: "First tick", default: "duration(0)", accepts: Duration(), description: "When it ticks for the first time"),
    ],
),
]==]

function constant_initialization()
  period = get_parameter("Period")
  first = get_parameter("First tick")
  if period < 100 * duration("minimum") then
    error(`Rounding would distort a Period as short as {period}. Give the simulation a finer Time Resolution.`)
  end
end

function state_initialization()
  ticks = 0
end

function time_advance()
  return if ticks == 0 then first else period
end

function internal_transition()
  ticks += 1
  output("tick", ticks)
end
