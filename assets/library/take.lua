--[==[
icon: "HAND_GRABBING",
caption: [Value("Priority", "by {}")],
measures: {
    "Wait": "How long an item waits for one of the Team.",
    "Waiting": "How many are in the line.",
},
model: Atomic(
    name: "Take",
    description: r##"Lets an item go on once it has one of a Team, such as a bed or a fixture.

It keeps that through any Stations, until it passes a Give back of the same Team. Other tools call this seize, or acquire."##,
    time_resolution: "milliseconds",
    inputs: ["in", "from team"],
    outputs: ["out", "to team"],
    parameters: [
        (name: "Priority", default: "nil", accepts: Field, description: "The field of the item that says who goes first: the lowest number"),
    ],
),
]==]

function constant_initialization()
  priority = get_parameter("Priority")
  if not (is_linked("to team") and is_linked("from team")) then
    error('It needs a Team, linked both ways. Link "to team" to the "in" of the Team, and its "out" to "from team".')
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
end

function state_initialization()
  waiting, count = {}, 0
  outbox, requests = {}, {}
  -- A random start keeps its tickets apart from those of the Team's other stations.
  tickets = random.integer(1, 2 ^ 52)
  track("Waiting", 0)
end

function time_advance()
  return if #outbox + #requests > 0 then duration(0) else duration("forever")
end

function external_transition()
  local port, value = input()
  local now = total_elapsed() / duration("minimum")
  if port == "in" then
    local item = as_item(value)
    tickets, count = tickets + 1, count + 1
    local urgency = if priority then field_of(item, priority, "number") else 0
    waiting[tickets] = const({ticket = tickets, urgency = urgency, since = now, taker = item})
    table.insert(requests, waiting[tickets])
  elseif type(value) ~= "table" or not value.team then
    error(`The port "from team" received {value}. Link only the port "out" of a Team to it.`)
  elseif team and team ~= value.team then
    error("It is linked to two Teams, but can ask only one. Put a second Take after it.")
  else
    team = value.team
    local request = waiting[value.ticket]
    if request then
      waiting[value.ticket], count = nil, count - 1
      observe("Wait", duration("minimum") * (now - request.since))
      table.insert(outbox, request.taker)
    end
  end
  track("Waiting", count)
end

function internal_transition()
  for _, request in requests do
    output("to team", request)
  end
  table.clear(requests)
  for _, item in outbox do
    output("out", item)
    if not is_linked("out") then
      warn('An item left by "out", which has no link. Link it to the next step, or to an Exit.')
    end
  end
  table.clear(outbox)
end
