--[==[
icon: "WAVE_SQUARE",
caption: [Value("Lower", "off at {}"), Value("Upper", "on at {}")],
model: Atomic(
    name: "Threshold",
    description: r##"Switches on when a signal rises to *Upper*, and off only when it falls to *Lower*.

It starts off, and sends its output at the start and at each switch. The gap between the two levels (hysteresis) keeps it from chattering.

It follows a jump one tick later, and so ignores a value that is replaced at the same instant, as when the inputs of a Sum change together. Other tools call this a relay or a thermostat."##,
    time_resolution: "microseconds",
    inputs: ["in"],
    outputs: ["out"],
    parameters: [
        (name: "Upper", default: "1", accepts: Number(), description: "It switches on at this level"),
        (name: "Lower", default: "0", accepts: Number(), description: "It switches off at this level"),
        (name: "Output when on", default: "1", description: "What it sends on switching on"),
        (name: "Output when off", default: "0", description: "What it sends on switching off"),
    ],
),
]==]

function constant_initialization()
  upper = get_parameter("Upper")
  lower = get_parameter("Lower")
  when_on = get_parameter("Output when on")
  when_off = get_parameter("Output when off")
  if lower >= upper then
    error(`Lower ({lower}) must be below Upper ({upper}).`)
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

  function wait_for(seconds)
    local is_never = seconds >= in_units(duration("maximum") - total_elapsed(), "seconds")
    return if is_never then duration("forever") else duration(math.max(seconds, 0), "seconds", "ceil")
  end
end

function state_initialization()
  is_on = false
  has_news = true
end

function time_advance()
  if has_news then
    return duration(0)
  elseif not line then
    return duration("forever")
  end
  local gap = if is_on then value_now(line) - lower else upper - value_now(line)
  local speed = if is_on then -line.slope else line.slope
  if gap <= 0 then
    return duration("minimum")
  end
  return if speed > 0 then wait_for(gap / speed) else duration("forever")
end

function external_transition()
  local _, signal = input()
  if not has_news and remaining() == duration(0) then
    is_on, has_news = not is_on, true
  end
  line = received(signal)
end

function internal_transition()
  if not has_news then
    is_on = not is_on
  end
  has_news = false
  output("out", if is_on then when_on else when_off)
end
