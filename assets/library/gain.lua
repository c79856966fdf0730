--[==[
icon: "TRIANGLE",
caption: [Value("Gain", "× {}")],
model: Atomic(
    name: "Gain",
    description: "Multiplies a signal by a constant.",
    time_resolution: "microseconds",
    inputs: ["in"],
    outputs: ["out"],
    parameters: [
        (name: "Gain", default: "1", accepts: Number(), description: "The factor"),
    ],
),
]==]

function constant_initialization()
  gain = get_parameter("Gain")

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

  function send(value, slope)
    output("out", if slope == 0 then value else {value = value, slope = slope})
  end
end

function state_initialization()
  has_changed = false
end

function time_advance()
  return if has_changed then duration(0) else duration("forever")
end

function external_transition()
  local _, signal = input()
  line = received(signal)
  has_changed = true
end

function internal_transition()
  send(gain * value_now(line), gain * line.slope)
  has_changed = false
end
