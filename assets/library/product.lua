--[==[
icon: "ASTERISK",
model: Atomic(
    name: "Product",
    description: r##"Multiplies two signals.

The product of two sloping lines curves; it sends the tangent, anew at each input and whenever that is off by one quantum."##,
    time_resolution: "microseconds",
    inputs: ["a", "b"],
    outputs: ["out"],
    parameters: [
        (name: "Quantum", default: "0.01", accepts: Number(above: "0"), description: "The largest error before it sends a new tangent"),
    ],
),
]==]

function constant_initialization()
  quantum = get_parameter("Quantum")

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

  function wait_for(seconds)
    local is_never = seconds >= in_units(duration("maximum") - total_elapsed(), "seconds")
    return if is_never then duration("forever") else duration(math.max(seconds, 0), "seconds", "ceil")
  end
end

function state_initialization()
  a, b = received(0), received(0)
  has_changed = false
end

function time_advance()
  return if has_changed then duration(0) else wait_for(math.sqrt(quantum / math.abs(a.slope * b.slope)))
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
  send(value_now(a) * value_now(b), a.slope * value_now(b) + value_now(a) * b.slope)
  has_changed = false
end
