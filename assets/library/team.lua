--[==[
icon: "USERS_THREE",
caption: [Count("Size", "member")],
measures: {
    "Waiting": "How many are in the line.",
    "Busy": "How many are at work.",
    "Utilization": "The share of the time on duty that is spent at work; 1 is always.",
},
model: Atomic(
    name: "Team",
    description: r##"Staff, beds or tools that several steps share.

Link a Station's or a Take's *to team* to it; the link back is drawn with that. It serves the most urgent item first, and then the one that has waited longest. It chooses one tick after a request or a return, when it has seen all that happened at that instant.

Other tools call this a resource, a resource pool or operators."##,
    time_resolution: "milliseconds",
    inputs: ["in"],
    outputs: ["out"],
    parameters: [
        (name: "Size", default: "1", accepts: WholeTimetable(min: "0"), description: "How many there are. A timetable gives shifts; those at work finish first"),
    ],
),
]==]

function constant_initialization()
  shifts = get_parameter("Size")
  identity = random.integer(1, 2 ^ 52)

  -- Times are kept as numbers of ticks, which are quicker than durations.
  TICK, NEVER = duration("minimum"), math.huge

  -- A heap lists keys, with the least rank `first`, and among equals the least turn.
  function new_heap()
    return {size = 0, first = false, keys = {}, rank = {}, turn = {}, place = {}}
  end

  local function is_before(ranks, turns, one, other)
    local rank, other_rank = ranks[one], ranks[other]
    return rank < other_rank or rank == other_rank and (turns[one] < turns[other] or turns[one] == turns[other] and one < other)
  end

  -- Moves a key from a place to where it belongs.
  local function sift(heap, key, place)
    local keys, ranks, turns, places, size = heap.keys, heap.rank, heap.turn, heap.place, heap.size
    while place > 1 and is_before(ranks, turns, key, keys[place // 2]) do
      local parent = keys[place // 2]
      keys[place], places[parent], place = parent, place, place // 2
    end
    while 2 * place <= size do
      local to = if 2 * place < size and is_before(ranks, turns, keys[2 * place + 1], keys[2 * place]) then 2 * place + 1 else 2 * place
      local child = keys[to]
      if is_before(ranks, turns, key, child) then
        break
      end
      keys[place], places[child], place = child, place, to
    end
    keys[place], places[key] = key, place
    heap.first = keys[1]
  end

  function push(heap, key, rank, turn)
    heap.rank[key], heap.turn[key] = rank, turn
    heap.size += 1
    if heap.first then
      sift(heap, key, heap.size)
    else
      heap.first, heap.keys[1], heap.place[key] = key, key, 1
    end
  end

  -- Returns whether it was there.
  function remove(heap, key)
    local place, size = heap.place[key], heap.size
    if not place then
      return false
    end
    heap.size = size - 1
    heap.place[key], heap.rank[key], heap.turn[key] = nil, nil, nil
    if place < size then
      sift(heap, heap.keys[size], place)
    elseif size == 1 then
      heap.first = false
    end
    return true
  end

  function name_of(item)
    return `{item.id} {item.born / TICK}`
  end

  -- Frees one that an item took, or for a batch one for each of its items. Returns how many.
  function take_back(item)
    local count, name = 0, name_of(item)
    for _, part in ipairs(item) do
      count += take_back(part)
    end
    if count > 0 or not holders[name] then
      return count
    end
    holders[name] = if holders[name] > 1 then holders[name] - 1 else nil
    return 1
  end

  -- What is due now, before any message of this instant.
  function catch_up()
    now = total_elapsed() / TICK
    if next_shift <= now then
      local count, lasts = value_at(shifts)
      size, next_shift = count, now + lasts / TICK
    end
    if next_choice <= now then
      next_choice = NEVER
      while line.first and busy < size do
        local ticket = line.first
        local name = takers[ticket]
        remove(line, ticket)
        busy += 1
        if name then
          holders[name], takers[ticket] = (holders[name] or 0) + 1, nil
        end
        table.insert(outbox, const({team = identity, ticket = ticket}))
      end
    end
  end

  function conclude()
    if line.first and busy < size then
      next_choice = now + 1
    end
    track("Waiting", line.size)
    track("Busy", busy)
    track("Utilization", busy, math.max(size, busy))
  end
end

function state_initialization()
  line, outbox = new_heap(), {}
  takers, holders = {}, {}  -- the item of each ticket from a Take; and how many each item holds
  busy, next_shift, next_choice = 0, 0, NEVER
  catch_up()
  conclude()
end

function time_advance()
  return if #outbox > 0 then duration(0) else TICK * (math.min(next_shift, next_choice) - now)
end

function external_transition()
  local _, message = input()
  catch_up()
  if type(message) ~= "table" or message.born or not (message.ticket or message.returning) then
    error(`It received {message}. Link only the port "to team" of a Station, a Take or a Give back to it.`)
  elseif message.returning then
    local count = take_back(message.returning)
    if count == 0 then
      error(`A Give back returned one for the item {message.returning}, which holds none. Lead it through a Take of this Team first.`)
    end
    busy -= count
  elseif not message.is_done then
    push(line, message.ticket, message.urgency, message.since)
    takers[message.ticket] = message.taker and name_of(message.taker)
  elseif not remove(line, message.ticket) then
    busy -= 1
  end
  conclude()
end

function internal_transition()
  catch_up()
  conclude()
  for _, grant in outbox do
    output("out", grant)
  end
  table.clear(outbox)
end
