--[==[
icon: "SIGMA",
model: Atomic(
    name: "Sum",
    description: "Adds two signals, each times its weight, and a constant.",
    time_resolution: "microseconds",
    inputs: ["a", "b"],
    outputs: ["out"],
    optional_inputs: ["b"],
    parameters: [
        (name: "Weight of a", default: "1", accepts: Number(), description: "Use -1 to subtract"),
        (name: "Weight of b", default: "1", accepts: Number(), description: "Use -1 to subtract"),
        (name: "Constant", default: "0", accepts: Number(), description: "Added to the sum"),
    ],
),
]==]

function constant_initialization()
  weight_a = get_parameter("Weight of a")
  weight_b = get_parameter("Weight of b")
  constant = get_parameter("Constant")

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
  a, b = received(0), received(0)
  has_changed = true
end

function time_advance()
  return if has_changed then duration(0) else duration("forever")
end

function external_transition()
  local port, signal = input()
  if port == "a" then
    a = received(signal)
  else
    b = received(signal)
  end
  has_changed = true
end

function internal_transition()
  send(weight_a * value_now(a) + weight_b * value_now(b) + constant, weight_a * a.slope + weight_b * b.slope)
  has_changed = false
end
