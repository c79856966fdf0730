--[==[
icon: "SIGN_OUT",
measures: {
    "Time in system": "From an item's arrival until it leaves here. A batch counts once, from its first item.",
},
model: Atomic(
    name: "Exit",
    description: r##"Where items end. It measures how long each was in the system, and so counts them.

A batch counts as one. Other tools call this a sink, dispose or a counter."##,
    time_resolution: "milliseconds",
    inputs: ["in"],
),
]==]

function external_transition()
  local _, item = input()
  if type(item) ~= "table" or typeof(item.born) ~= "duration" then
    error(`It received {item}, which is not an item: a table with an id and a born time. Arrivals makes items.`)
  end
  observe("Time in system", total_elapsed() - item.born)
end
