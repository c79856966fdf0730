--[==[
icon: "QUEUE",
caption: [Count("Servers", "server"), Value("Time", "{}"), IfFinite("Time between failures", "fails")],
measures: {
    "Wait": "How long an item waits until its work begins.",
    "Left": "1 for each item that gives up or finds no room, else 0. The mean is the share that is lost.",
    "Waiting": "How many are in the line.",
    "Busy": "How many items are in service, also during a failure or while they are held.",
    "Utilization": "The share of the servers' time on duty that they hold an item, also during a failure.",
},
model: Atomic(
    name: "Station",
    description: r##"A line, and the servers that work it off: a desk, a machine, a treatment room. With unlimited *Servers* it is a plain delay.

An item that finds no *Room*, or runs out of *Patience*, leaves by *left*. Link *to team* to a Team, and each item also needs one of that team. Link the next station's *full* to *hold*, and a finished item stays on its server until there is room there.

Other tools call this a queue with a server, a service, a delay, a process, an activity or a work centre."##,
    time_resolution: "milliseconds",
    inputs: ["in", "from team", "hold"],
    outputs: ["out", "left", "to team", "full"],
    optional_inputs: ["from team", "hold"],
    optional_outputs: ["left", "to team", "full"],
    parameters: [
        (name: "Servers", default: "1", accepts: WholeTimetable(min: "0", max: "math.huge"), description: "How many items it works on at once. A timetable gives shifts; work that has begun is finished"),
        (name: "Time", default: r#"duration(1, "minutes")"#, accepts: DistributionOrField(), description: "How long the work on one item takes"),
        (name: "Room", default: "math.huge", accepts: Whole(min: "0", max: "math.huge"), description: "How many may wait for a server"),
        (name: "Patience", default: r#"duration("forever")"#, accepts: Distribution(), description: "How long an item waits for its work to begin, before it leaves"),
        (name: "Priority", default: "nil", accepts: Field, description: "The field of the item that says who goes first: the lowest number"),
        (name: "Preempt", default: "false", accepts: Boolean, description: "Whether an urgent item pushes a less urgent one back into the line, which later goes on where it stopped"),
        (name: "Time between failures", default: r#"duration("forever")"#, accepts: Distribution(above: "0"), description: "By the clock, from a repair to the next failure of the whole station"),
        (name: "Repair time", default: "duration(0)", accepts: Distribution(), description: "How long a failure lasts. Work then goes on where it stopped"),
    ],
),
]==]

function constant_initialization()
  shifts, time, room = get_parameter("Servers"), get_parameter("Time"), get_parameter("Room")
  patience, priority, preempts = get_parameter("Patience"), get_parameter("Priority"), get_parameter("Preempt")
  uptime, repair_time = get_parameter("Time between failures"), get_parameter("Repair time")

  has_team, can_be_held, can_hold = is_linked("to team", "inside"), is_linked("hold", "inside"), is_linked("full", "inside")
  has_next, has_exit, tells_full = is_linked("out"), is_linked("left"), is_linked("full")
  is_patient, is_delay = patience == duration("forever"), shifts == math.huge
  if has_team ~= is_linked("from team", "inside") then
    error('Its Team is linked only one way. Link "to team" to the "in" of the Team, and its "out" to "from team".')
  elseif preempts and not priority then
    error("Preempt is on, but no item is more urgent than another. Choose a field for Priority.")
  elseif uptime ~= duration("forever") and repair_time == duration(0) then
    error("Its failures would take no time. Give it a Repair time.")
  end

  if type(time) == "table" and time.mean and time.mean > duration(0) and time.mean < 100 * duration("minimum") then
    error(`Rounding would distort a Time as short as {time.mean}. Give the simulation a finer Time Resolution.`)
  end

  -- Times are kept as numbers of ticks, which are quicker than durations.
  TICK, NEVER = duration("minimum"), math.huge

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

  -- A heap lists keys, with the least rank `first`, and among equals the least turn.
  function new_heap()
    return {size = 0, first = false, keys = {}, rank = {}, turn = {}, place = {}}
  end

  local function is_before(ranks, turns, one, other)
    local rank, other_rank = ranks[one], ranks[other]
    return rank < other_rank or rank == other_rank and turns[one] < turns[other]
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
    heap.place[key] = false
    if place < size then
      sift(heap, heap.keys[size], place)
    elseif size == 1 then
      heap.first = false
    end
    return true
  end

  -- Only Internal Transition can send. Until then, messages wait in the outbox.
  function post(port, value)
    if not can_send then
      outbox[posted + 1], outbox[posted + 2] = port, value
      posted += 2
    elseif port == "out" then
      output("out", value)  -- a port that is named in quotes is quicker
    else
      output(port, value)
    end
  end

  -- Work is timed by a clock that stands still during a failure.
  function work_clock()
    return (down_since or now) - downtime
  end

  function has_free_server()
    return seated < servers and not down_since
  end

  function begin_work(key)
    local job = jobs[key]
    if job.came then
      observe("Wait", TICK * (now - job.came))
      observe("Left", 0)
      job.came = false
      if deadlines.first then
        remove(deadlines, key)
      end
    end
    busy += 1
    push(working, key, work_clock() + job.work, job.turn)
  end

  function seat(key)
    local job = jobs[key]
    seated += 1
    if preempts then
      push(least_urgent, key, -job.urgency, -job.turn)
    end
    if has_team then
      tickets += 1
      job.ticket, asked[tickets] = tickets, key
      post("to team", const({ticket = tickets, urgency = job.urgency, since = job.since}))
    else
      begin_work(key)
    end
  end

  -- The item keeps its server, but no longer needs the team, and cannot be pushed out.
  function stop_work(key)
    local job = jobs[key]
    if has_team then
      post("to team", const({ticket = job.ticket, is_done = true}))
      asked[job.ticket] = nil
    end
    if preempts then
      remove(least_urgent, key)
    end
    return remove(working, key)
  end

  function dismiss(key, port)
    local job = jobs[key]
    post(port, job.item)
    job.next_spare, spare = spare, key
  end

  function turn_away(key)
    observe("Left", 1)
    dismiss(key, "left")
    if not has_exit then
      warn('An item found no room or gave up, and left by "left", which has no link. Link it to an Exit of its own.')
    end
  end

  function pass_on(key)
    seated, busy = seated - 1, busy - 1
    dismiss(key, "out")
    if not has_next then
      warn('An item left by "out", which has no link. Link it to the next step, or to an Exit.')
    end
  end

  function fill_servers()
    while line.first and not down_since do
      local first, victim = line.first, least_urgent.first
      if victim and seated == servers and jobs[first].urgency < jobs[victim].urgency then
        local job = jobs[victim]
        if stop_work(victim) then
          busy, job.work = busy - 1, working.rank[victim] - work_clock()
        end
        seated -= 1
        push(line, victim, job.urgency, job.turn)
      elseif seated >= servers then
        break
      end
      remove(line, first)
      seat(first)
    end
  end

  function admit(item)
    local key = spare
    if not key then
      key = #jobs + 1
      jobs[key] = {next_spare = false}
    end
    local job = jobs[key]
    spare = job.next_spare
    arrived += 1
    job.item, job.came, job.since, job.turn = item, now, now, arrived
    job.work = (if type(time) == "string" then field_of(item, time, "duration") else draw(time)) / TICK
    job.urgency = if priority then field_of(item, priority, "number") else 0
    if job.work < 0 then
      error(`The Time of the item {item} is {TICK * job.work}, which is below zero. Choose a distribution that stays above it.`)
    end
    -- A Team needs a tick to answer.
    local deadline = if is_patient then NEVER else now + math.max(draw(patience) / TICK, if has_team then 2 else 0)

    if has_free_server() then
      seat(key)
    else
      push(line, key, job.urgency, arrived)
      if preempts then
        fill_servers()
      end
    end
    if line.size > room and line.place[key] then
      if not can_hold or filled_at < now then
        remove(line, key)
        return turn_away(key)
      end
      warn("Several items came at one instant for its last place, too soon to be held back. One more than its Room was let in.")
    end
    if job.came and deadline < NEVER then
      push(deadlines, key, deadline, arrived)
    end
  end

  function next_finish()
    return if working.first and not down_since then working.rank[working.first] + downtime else NEVER
  end

  -- What is due now, always in this order, and before any message of this instant.
  function catch_up()
    if next_shift <= now then
      local count, lasts = value_at(shifts)
      servers, next_shift = count, now + lasts / TICK
    end
    while next_finish() <= now do
      local key = working.first
      stop_work(key)
      if can_be_held then
        push(finished, key, now, jobs[key].turn)
      else
        pass_on(key)
      end
    end
    while next_switch <= now do
      downtime, down_since = now - work_clock(), not down_since and now
      next_switch = now + math.max(draw(if down_since then repair_time else uptime) / TICK, 0)
    end
    -- One in a tick, so that the next station can say in between that it is full.
    if finished.first and holds == 0 and next_release <= now then
      pass_on(finished.first)
      remove(finished, finished.first)
      next_release = now + 1
    end
    fill_servers()
    while deadlines.first and deadlines.rank[deadlines.first] <= now do
      local key = deadlines.first
      remove(deadlines, key)
      turn_away(key)
      if not remove(line, key) then
        stop_work(key)
        seated -= 1
        fill_servers()
      end
    end
  end

  -- Reports what has changed, and plans the next event.
  function conclude()
    local count = line.size + seated - busy
    if count ~= last_waiting then
      last_waiting = count
      track("Waiting", count)
    end
    if busy ~= last_busy or servers ~= last_servers then
      last_busy, last_servers = busy, servers
      track("Busy", busy)
      if not is_delay then
        track("Utilization", busy, if servers == math.huge then busy else math.max(servers, busy))
      end
    end
    if tells_full and is_full ~= (line.size >= room and not has_free_server()) then
      is_full, filled_at = not is_full, now
      post("full", is_full)
    end
    local deadline = if deadlines.first then deadlines.rank[deadlines.first] else NEVER
    local release = if finished.first and holds == 0 then math.max(next_release, now) else NEVER
    due = math.min(next_finish(), next_shift, next_switch, deadline, release)
  end
end

function state_initialization()
  now, due = 0, 0
  jobs, spare = {}, false  -- a record for each item inside, and the key of one that can be used again
  line, deadlines = new_heap(), new_heap()  -- with no server yet; and when each gives up
  working, least_urgent, finished = new_heap(), new_heap(), new_heap()  -- on a server
  arrived, seated, busy = 0, 0, 0  -- the seated have a server, and the busy have also begun
  servers, next_shift = 0, 0
  downtime, down_since, next_switch = 0, false, draw(uptime) / TICK
  holds, next_release, is_full, filled_at = 0, 0, false, 0
  outbox, posted, can_send = {}, 0, false
  -- A random start keeps its tickets apart from those of the Team's other stations.
  asked, tickets = {}, if has_team then random.integer(1, 2 ^ 52) else 0
  catch_up()
  conclude()
end

function time_advance()
  return if posted > 0 then duration(0) else TICK * (due - now)
end

function external_transition()
  local port, value = input()
  now = total_elapsed() / TICK
  if due <= now then
    catch_up()
    conclude()
  end

  if port == "in" then
    admit(as_item(value))
  elseif port == "hold" then
    if type(value) ~= "boolean" then
      error(`The port "hold" received {value}. Link only the port "full" of a Station to it.`)
    end
    holds = math.max(holds + (if value then 1 else -1), 0)
  elseif type(value) ~= "table" or not value.team then
    error(`The port "from team" received {value}. Link only the port "out" of a Team to it.`)
  elseif team and team ~= value.team then
    error("It is linked to two Teams, but can ask only one. Put the other between a Take and a Give back.")
  else
    team = value.team
    local key = asked[value.ticket]
    if key then
      asked[value.ticket] = nil
      begin_work(key)
    end
  end
  conclude()
end

function internal_transition()
  now, can_send = total_elapsed() / TICK, true
  for position = 1, posted, 2 do
    post(outbox[position], outbox[position + 1])
  end
  if due <= now then
    catch_up()
    conclude()
  end
  posted, can_send = 0, false
end

function finalization()
  if has_team and not team and seated > 0 and total_elapsed() > TICK * 2 then
    warn("No Team ever answered, so no work began. Check the Size of its Team, and that both links lead to the same one.")
  end
end
