--[==[
icon: "ARROWS_SPLIT",
caption: [FirstOf([Shares("Shares"), Value("Field", "by {}"), Value("In turn", "{} in turn")])],
rivals: {
    "Shares": ["Field", "Values", "In turn"],
    "Field": ["Shares", "In turn"],
    "Values": ["Shares", "In turn"],
    "In turn": ["Shares", "Field", "Values"],
},
model: Atomic(
    name: "Split",
    description: r##"Sends each item one of up to eight ways: by chance, by a field, or in turn.

Give it one of *Shares*, *Field* with *Values*, or *In turn*. An item with none of the *Values* takes the way after the last. Other tools call this decide, select output, a branch or a router."##,
    time_resolution: "milliseconds",
    inputs: ["in"],
    outputs: ["1", "2", "3", "4", "5", "6", "7", "8"],
    optional_outputs: ["1", "2", "3", "4", "5", "6", "7", "8"],
    parameters: [
        (name: "Shares", default: "nil", accepts: Shares, description: "The chance of each way"),
        (name: "Field", default: "nil", accepts: Field, description: "The field of the item that decides"),
        (name: "Values", default: "nil", accepts: List, description: "The value of that field for each way"),
        (name: "In turn", default: "nil", accepts: Whole(min: "1", max: "8", unit: "ways"), description: "How many ways take turns"),
    ],
),
]==]

function constant_initialization()
  shares, field, values, turns = get_parameter("Shares"), get_parameter("Field"), get_parameter("Values"), get_parameter("In turn")
  if (if shares then 1 else 0) + (if field or values then 1 else 0) + (if turns then 1 else 0) ~= 1 then
    error("It needs just one way to decide. Give it Shares, or a Field with Values, or a number for In turn, and clear the others.")
  elseif (field == nil) ~= (values == nil) then
    error("A Field and its Values go together. Give it both.")
  elseif #(shares or values or {}) > 8 then
    error("It has only eight ways. Put a second Split after one of them.")
  end

  ways = {}
  for way in shares or {} do
    ways[way] = way
  end
  for way, value in values or {} do
    if table.find(values, value) ~= way then
      error(`Its Values list {value} twice. To send it along another way, leave out the first.`)
    end
  end

  -- Items are constant, so that they travel at no cost.
  function as_item(value)
    if type(value) ~= "table" or typeof(value.born) ~= "duration" or value.id == nil then
      error(`It received {value}, which is not an item: a table with an id and a born time. Arrivals makes items.`)
    end
    return if table.isfrozen(value) then value else const(copy(value))
  end

  function field_of(item, name, kind)
    local value = item[name]
    if value == nil then
      error(`The item {item} has no field named {name}. Give it one in the Fields of Arrivals, or of a Set.`)
    elseif typeof(value) ~= kind then
      error(`The field {name} must be a {kind}, but in the item {item} it is a {typeof(value)}.`)
    end
    return value
  end

  function way_of(item)
    if shares then
      return random.choice(ways, shares)
    elseif turns then
      return count % turns + 1
    end
    return table.find(values, field_of(item, field, typeof(values[1]))) or #values + 1
  end
end

function state_initialization()
  outbox, count = {}, 0
end

function time_advance()
  return if #outbox > 0 then duration(0) else duration("forever")
end

function external_transition()
  local _, value = input()
  local item = as_item(value)
  local way = way_of(item)
  if way > 8 then
    error(`The {field} of the item {item} is none of the Values, and no way is left for it.`)
  end
  count += 1
  table.insert(outbox, const({port = tostring(way), item = item}))
end

function internal_transition()
  for _, message in outbox do
    output(message.port, message.item)
    if not is_linked(message.port) then
      warn(`An item left by "{message.port}", which has no link. Link it to the next step, or to an Exit.`)
    end
  end
  table.clear(outbox)
end
