--[==[
icon: "HAND_PALM",
model: Atomic(
    name: "Give back",
    description: r##"Returns to a Team what an item got at a Take.

For a batch, it returns what each of its items took. Other tools call this release."##,
    time_resolution: "milliseconds",
    inputs: ["in"],
    outputs: ["out", "to team"],
),
]==]

function constant_initialization()
  if not is_linked("to team") then
    error('It needs a Team to give back to. Link "to team" to the Team of the Take before it.')
  end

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
  table.insert(outbox, as_item(value))
end

function internal_transition()
  for _, item in outbox do
    output("to team", const({returning = item}))
    output("out", item)
    if not is_linked("out") then
      warn('An item left by "out", which has no link. Link it to the next step, or to an Exit.')
    end
  end
  table.clear(outbox)
end
