--[==[
icon: "ROWS",
caption: [Value("File", "{}")],
model: Atomic(
    name: "Replay",
    description: r##"Makes an item for each row of a table, at the time in its column `time`.

Every other column becomes a field. A time is a date, a clock time, a span such as `90 s`, or a number with its unit in the header. Any column with such a header, like `work (min)`, gives durations. Other tools call this a source from a schedule, a trace or a log."##,
    time_resolution: "milliseconds",
    outputs: ["out"],
    parameters: [
        (name: "File", default: r#""visits.csv""#, accepts: File, description: "A CSV file or a workbook, in order of time"),
    ],
),
]==]

function constant_initialization()
  local file = get_parameter("File")
  local UNITS = {"ms", "milliseconds", "s", "sec", "secs", "seconds", "min", "mins", "minutes", "h", "hr", "hrs", "hours", "d", "days"}
  local SPELLINGS = {secs = "s", mins = "min", hrs = "h"}

  local function read_item(row, number)
    local item = {}
    for header, cell in row do
      local name, unit = string.match(header, "^(.-)%s*[%(%[]%s*(%a+)%s*[%)%]]$")
      unit = string.lower(unit or "")
      if not table.find(UNITS, unit) then
        name = header
      elseif type(cell) == "number" then
        cell = duration(cell, SPELLINGS[unit] or unit)
      end
      name = if string.lower(name) == "time" then "born" else name
      if item[name] ~= nil then
        error(`{file} has two columns that give an item its {name}. Rename one of them.`)
      end
      item[name] = cell
    end
    if item.born == nil then
      error(`Entry {number} of {file} needs a time, in a column named time.`)
    elseif tonumber(item.born) then
      error(`Entry {number} of {file} has the time {item.born}. Write a clock time as 07:30, or put a unit in the header: time (min).`)
    end
    item.id, item.born = item.id or number, if type(item.born) == "string" then time_of(item.born) else item.born
    return item
  end

  items = {}
  for number, row in read_table(file) do
    items[number] = read_item(row, number)
    if items[number].born < duration(0) then
      error(`Entry {number} of {file} is before the simulation's Start. Move the Start, or leave out the earlier rows.`)
    elseif number > 1 and items[number].born < items[number - 1].born then
      error(`Entry {number} of {file} is earlier than the one before it. Sort the file by time, with dates if it covers several days.`)
    end
  end
end

function state_initialization()
  sent = 0
end

function time_advance()
  return if sent < #items then items[sent + 1].born - total_elapsed() else duration("forever")
end

function internal_transition()
  repeat
    sent += 1
    output("out", items[sent])
    if not is_linked("out") then
      warn('An item left by "out", which has no link. Link it to the next step, or to an Exit.')
    end
  until sent == #items or items[sent + 1].born > total_elapsed()
end
