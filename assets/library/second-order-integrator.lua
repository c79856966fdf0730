--[==[
icon: "CHART_LINE_UP",
caption: [Value("Initial value", "from {}")],
model: Atomic(
    name: "Second-order integrator",
    description: r##"Adds up a rate per second, and sends a new line each time the last is off by one quantum.

This is second-order state quantization (QSS2). A line is `{value = ..., slope = ...}`, which the other signal models follow. For a small quantum it needs far fewer events than the Integrator."##,
    time_resolution: "microseconds",
    inputs: ["rate"],
    outputs: ["out"],
    parameters: [
        (name: "Initial value", default: "0", accepts: Number(), description: "Its value at the start"),
        (name: "Quantum", default: "0.01", accepts: Number(above: "0"), description: "The largest error before it sends a new value"),
    ],
    statistics: [
        (name: "Final value", description: "Its value at the end"),
    ],
),
]==]

function constant_initialization()
  initial = get_parameter("Initial value")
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

  -- Moves along the parabola since the last event.
  function advance()
    local seconds = in_units(elapsed(), "seconds")
    value += (value_now(rate) - rate.slope * seconds / 2) * seconds
  end

  -- The first time after now at which a t^2 + b t + c is zero.
  function first_root(a, b, c)
    local square = b * b - 4 * a * c
    if square < 0 then
      return math.huge
    end
    -- In this form a small a loses no digits.
    local half = -(b + (if b < 0 then -1 else 1) * math.sqrt(square)) / 2
    local first, second = half / a, c / half
    return math.min(if first > 0 then first else math.huge, if second > 0 then second else math.huge)
  end

  function check_accuracy(gap)
    if math.abs(gap) > 1.1 * quantum then
      error("The value moves too far in one tick. Raise the Quantum, or give the simulation a finer Time Resolution.")
    elseif math.abs(value) > 1e12 * quantum then
      error(`Beside a value of {value}, a Quantum of {quantum} is lost in rounding. Raise the Quantum.`)
    end
  end
end

function state_initialization()
  value = initial
  rate = received(0)
  sent = nil
end

function time_advance()
  if not sent or math.abs(value - value_now(sent)) >= quantum then
    return duration(0)
  end
  local a, b, c = rate.slope / 2, value_now(rate) - sent.slope, value - value_now(sent)
  return wait_for(math.min(first_root(a, b, c - quantum), first_root(a, b, c + quantum)))
end

function external_transition()
  local _, signal = input()
  advance()
  rate = received(signal)
end

function internal_transition()
  advance()
  check_accuracy(if sent then value - value_now(sent) else 0)
  sent = received({value = value, slope = value_now(rate)})
  send(sent.value, sent.slope)
end

function finalization()
  advance()
  set_statistic("Final value", value)
end
