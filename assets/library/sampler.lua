--[==[
icon: "EYEDROPPER",
caption: [Value("Period", "every {}")],
model: Atomic(
    name: "Sampler",
    description: r##"Reads a signal at a steady pace, and sends it as a plain number.

The first reading comes after one period. A reading shows the signal just before its instant."##,
    time_resolution: "microseconds",
    inputs: ["in"],
    outputs: ["out"],
    parameters: [
        (name: "Period", default: r#"duration(1, "seconds")"#, accepts: Duration(above: "0"), description: "The time between two readings"),
    ],
),
]==]

function constant_initialization()
  period = get_parameter("Period")
  if period < 100 * duration("minimum") then
    error(`Rounding would distort a Period as short as {period}. Give the simulation a finer Time Resolution.`)
  end

  -- A signal is a number, or {value = ..., slope = ...} with a slope per second.
  function received(signal)
    if type(signal) == "boolean" then
      signal = if signal then 1 else 0
    end
    local value, slope = signal, 0
    if type(signal) == "table" then
      value, slope = signal.value, signal.slope or 0
    end
    if type(value) ~= "number" or type(slope) ~= "number" or not (math.abs(value + slope) < math.huge) then
      error(`A signal is a finite number, or a table with a value and a slope, but it received {signal}.`)
    end
    return {value = value, slope = slope, at = total_elapsed()}
  end

  function value_now(line)
    return line.value + line.slope * in_units(total_elapsed() - line.at, "seconds")
  end
end

function state_initialization()
  line = received(0)
  next_reading = period
end

function time_advance()
  return next_reading - total_elapsed()
end

function external_transition()
  local _, signal = input()
  if remaining() == duration(0) then
    reading = reading or value_now(line)
  end
  line = received(signal)
end

function internal_transition()
  output("out", reading or value_now(line))
  reading = nil
  next_reading += period
end
