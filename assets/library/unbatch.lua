--[==[
icon: "DOTS_NINE",
model: Atomic(
    name: "Unbatch",
    description: r##"Sends the items of a batch on, each by itself. A single item passes as it is.

Other tools call this separate, ungroup or unpack."##,
    time_resolution: "milliseconds",
    inputs: ["in"],
    outputs: ["out"],
),
]==]

function constant_initialization()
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
  local batch = as_item(value)
  for _, item in ipairs(if batch[1] then batch else {batch}) do
    table.insert(outbox, item)
  end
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
