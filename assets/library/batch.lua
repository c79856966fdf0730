--[==[
icon: "PACKAGE",
caption: [Value("Size", "of {}")],
measures: {
    "Wait": "How long an item waits for its batch to leave.",
},
model: Atomic(
    name: "Batch",
    description: r##"Gathers items, and sends them on as one.

A batch is the list of its items, with the first one's `id` and `born`. An item that comes just as the *Longest wait* ends starts the next batch. Other tools call this group, combine or pack."##,
    time_resolution: "milliseconds",
    inputs: ["in"],
    outputs: ["out"],
    parameters: [
        (name: "Size", default: "10", accepts: Whole(min: "1", max: "math.huge"), description: "How many items make a batch"),
        (name: "Longest wait", default: r#"duration("forever")"#, accepts: Duration(), description: "After its first item has waited this long, a smaller batch leaves"),
    ],
),
]==]

function constant_initialization()
  size, longest_wait = get_parameter("Size"), get_parameter("Longest wait")

  -- Items are constant, so that they travel at no cost.
  function as_item(value)
    if type(value) ~= "table" or typeof(value.born) ~= "duration" or value.id == nil then
      error(`It received {value}, which is not an item: a table with an id and a born time. Arrivals makes items.`)
    end
    return if table.isfrozen(value) then value else const(copy(value))
  end

  function close_if_due()
    if #gathered < size and total_elapsed() < leaves then
      return
    end
    local batch = {id = gathered[1].id, born = gathered[1].born}
    for position, item in gathered do
      batch[position] = item
      observe("Wait", total_elapsed() - came[position])
    end
    table.insert(outbox, const(batch))
    gathered, came, leaves = {}, {}, duration("forever")
  end
end

function state_initialization()
  gathered, came, outbox = {}, {}, {}
  leaves = duration("forever")
end

function time_advance()
  return if #outbox > 0 then duration(0) else leaves - total_elapsed()
end

function external_transition()
  local _, value = input()
  close_if_due()
  if #gathered == 0 then
    leaves = total_elapsed() + longest_wait
  end
  table.insert(gathered, as_item(value))
  table.insert(came, total_elapsed())
  close_if_due()
end

function internal_transition()
  close_if_due()
  for _, item in outbox do
    output("out", item)
    if not is_linked("out") then
      warn('A batch left by "out", which has no link. Link it to the next step, or to an Exit.')
    end
  end
  table.clear(outbox)
end
