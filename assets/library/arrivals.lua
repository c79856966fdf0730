--[==[
icon: "SIGN_IN",
caption: [FirstOf([Value("Rate", "{} an hour"), Value("Gap", "every {}")])],
rivals: {
    "Gap": ["Rate"],
},
model: Atomic(
    name: "Arrivals",
    description: r##"Makes items: patients, parts, orders or calls. The first comes after one *Gap*.

An item is a table with an `id`, the time at which it was `born`, and any *Fields*. Other tools call this a source, or create."##,
    time_resolution: "milliseconds",
    outputs: ["out"],
    parameters: [
        (name: "Gap", default: r#"distribution.exponential(duration(2, "minutes"))"#, accepts: Distribution(), description: "The time from one item to the next"),
        (name: "Rate", default: "nil", accepts: Timetable(min: "0", unit: "an hour"), description: "Random arrivals at this mean rate, which may follow a timetable. If it is given, Gap is not used"),
        (name: "Limit", default: "math.huge", accepts: Whole(min: "0", max: "math.huge"), description: "How many items to make in all"),
        (name: "Fields", default: "{}", accepts: Fields, description: "What each item carries, such as a priority. A distribution is drawn anew for each"),
    ],
),
]==]

function constant_initialization()
  gap, rate, limit = get_parameter("Gap"), get_parameter("Rate"), get_parameter("Limit")
  fields = get_parameter("Fields")
  has_next = is_linked("out")

  if not rate and type(gap) == "table" and gap.mean and gap.mean > duration(0) and gap.mean < 100 * duration("minimum") then
    error(`Rounding would distort a Gap as short as {gap.mean}. Give the simulation a finer Time Resolution.`)
  end

  -- In order, so that the draws repeat.
  names = {}
  for name in fields do
    if name == "id" or name == "born" then
      error(`Every item has its own {name}. Give this field another name.`)
    end
    table.insert(names, name)
  end
  table.sort(names)
end

function state_initialization()
  made = 0
end

function time_advance()
  if made >= limit then
    return duration("forever")
  end
  return if rate then random.arrival(rate) else draw(gap)
end

function internal_transition()
  made += 1
  local item = {id = made, born = total_elapsed()}
  for _, name in names do
    item[name] = draw(fields[name])
  end
  output("out", const(item))
  if not has_next then
    warn('An item left by "out", which has no link. Link it to the next step, or to an Exit.')
  end
end
