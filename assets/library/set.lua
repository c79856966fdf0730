--[==[
icon: "TAG",
caption: [FieldNames("Fields")],
model: Atomic(
    name: "Set",
    description: r##"Gives each item new *Fields*, or new values for those that it has.

Other tools call this assign, or setting a label or an attribute."##,
    time_resolution: "milliseconds",
    inputs: ["in"],
    outputs: ["out"],
    parameters: [
        (name: "Fields", default: "{}", accepts: Fields, description: "What to set. A distribution is drawn anew for each item"),
    ],
),
]==]

function constant_initialization()
  fields = get_parameter("Fields")

  -- In order, so that the draws repeat.
  names = {}
  for name in fields do
    if name == "id" or name == "born" then
      error(`Every item has its own {name}. Give this field another name.`)
    end
    table.insert(names, name)
  end
  table.sort(names)

  -- Items are constant, so that they travel at no cost.
  function as_item(value)
    if type(value) ~= "table" or typeof(value.born) ~= "duration" or value.id == nil then
      error(`It received {value}, which is not an item: a table with an id and a born time. Arrivals makes items.`)
    end
    return if table.isfrozen(value) then value else const(copy(value))
  end
end

function state_initialization()
  outbox = {}
end

function time_advance()
  return if #outbox > 0 then duration(0) else duration("forever")
end

function external_transition()
  local _, value = input()
  local item = copy(as_item(value))
  for _, name in names do
    item[name] = draw(fields[name])
  end
  table.insert(outbox, const(item))
end

function internal_transition()
  for _, item in outbox do
    output("out", item)
    if not is_linked("out") then
      warn('An item left by "out", which has no link. Link it to the next step, or to an Exit.')
    end
  end
  table.clear(outbox)
end
