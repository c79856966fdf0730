-- Reads the floor plan. In floor.txt each character is a square metre:
--   # wall   W window   E entrance   H heater   D desk   M seat for meetings   . floor
-- rooms.csv gives each room's corners. Cells are numbered row by row, from 1.
local plan = {kind = {}, room_of = {}, is_outer = {}, rooms = {}, desks = {}, seats = {}, rows = 0}
for line in string.gmatch(read_text("floor.txt"), "[^\n]+") do
  plan.rows += 1
  plan.columns = plan.columns or #line
  if #line ~= plan.columns then
    error(`Line {plan.rows} of floor.txt is not as long as the first`)
  end
  for kind in string.gmatch(line, ".") do
    table.insert(plan.kind, kind)
  end
end

local rooms = read_csv("rooms.csv")
for _, room in rooms do
  plan.rooms[room.name] = {cells = {}, heaters = {}, windows = {}, is_sunny = room.sunny == "yes"}
end
for cell, kind in plan.kind do
  local row, column = (cell - 1) // plan.columns + 1, (cell - 1) % plan.columns + 1
  plan.is_outer[cell] = row == 1 or row == plan.rows or column == 1 or column == plan.columns
  if kind == "E" then plan.entrance = cell end
  if kind == "D" then table.insert(plan.desks, cell) end
  if kind == "M" then table.insert(plan.seats, cell) end
  for _, room in rooms do
    if kind ~= "#" and row >= room.top and row <= room.bottom and column >= room.left and column <= room.right then
      local parts = plan.rooms[room.name]
      plan.room_of[cell] = room.name
      table.insert(parts.cells, cell)
      if kind == "H" then table.insert(parts.heaters, cell) end
      if kind == "W" then table.insert(parts.windows, cell) end
    end
  end
end

-- plan.way[goal][cell] is the next cell on a shortest walk to the goal.
plan.way = {}
local function find_ways_to(goal)
  local way, queue = {[goal] = goal}, {goal}
  local index = 1
  while queue[index] do
    for _, step in {-1, 1, -plan.columns, plan.columns} do
      local cell = queue[index] + step
      if plan.kind[cell] and plan.kind[cell] ~= "#" and not way[cell] then
        way[cell] = queue[index]
        table.insert(queue, cell)
      end
    end
    index += 1
  end
  plan.way[goal] = way
end
find_ways_to(plan.entrance)
for _, cell in plan.desks do find_ways_to(cell) end
for _, cell in plan.seats do find_ways_to(cell) end
for _, room in rooms do find_ways_to(plan.rooms[room.name].windows[1]) end

return const(plan)
