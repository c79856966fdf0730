--[==[
icon: "GAUGE",
model: Atomic(
    name: "Time-weighted statistics",
    description: r##"Averages a level, such as the length of a queue, over time.

Each number counts for as long as it held. `true` counts as 1, and `false` as 0."##,
    time_resolution: "milliseconds",
    inputs: ["in"],
    parameters: [
        (name: "Initial value", default: "0", accepts: Number(), description: "The level until the first message"),
    ],
    statistics: [
        (name: "Mean", description: "The average over the whole run"),
        (name: "Least", description: "The lowest level that lasted any time"),
        (name: "Greatest", description: "The highest level that lasted any time"),
    ],
),
]==]

function constant_initialization()
  initial = get_parameter("Initial value")

  -- Counts the level in for the time since the last event.
  function account()
    if elapsed() > duration(0) then
      area += level * in_units(elapsed(), "seconds")
      least = math.min(least or level, level)
      greatest = math.max(greatest or level, level)
    end
  end
end

function state_initialization()
  level = initial
  area = 0
end

function external_transition()
  local _, value = input()
  if type(value) == "boolean" then
    value = if value then 1 else 0
  elseif type(value) ~= "number" then
    error(`It can average numbers, but received {value}. Put a Sampler before it.`)
  end
  account()
  level = value
end

function finalization()
  account()
  if least then
    set_statistic("Mean", area / in_units(total_elapsed(), "seconds"))
    set_statistic("Least", least)
    set_statistic("Greatest", greatest)
  end
end
