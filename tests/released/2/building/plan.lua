-- Reads the floor plan. In floor.png each pixel is a square metre, and its colour says what is there.
-- rooms.csv gives each room's corners. Cells are numbered row by row, from 1.
local kinds = {
  ["#"] = {0, 0, 0},  -- black: a wall
  W = {0, 1, 1},      -- cyan: a window
  E = {0, 1, 0},      -- green: the entrance
  H = {1, 0, 0},      -- red: a heater
  D = {0, 0, 1},      -- blue: a desk
  M = {1, 1, 0},      -- yellow: a seat for meetings
  ["."] = {1, 1, 1},  -- white: the floor
}
local function kind_of(pixel, row, column)
  for kind, colour in kinds do
    if math.round(pixel[1]) == colour[1] and math.round(pixel[2]) == colour[2] and math.round(pixel[3]) == colour[3] then
      return kind
    end
  end
  error(`The colour in row {row}, column {column} of floor.png stands for nothing`)
end

local picture = read_image("floor.png")
local plan = {kind = {}, x = {}, y = {}, room_of = {}, is_outer = {}, rooms = {}, desks = {}, seats = {}, rows = #picture, columns = #picture[1]}
for row, pixels in picture do
  for column, pixel in pixels do
    table.insert(plan.kind, kind_of(pixel, row, column))
  end
end

local rooms = read_table("rooms.csv")
for _, room in rooms do
  plan.rooms[room.name] = {cells = {}, heaters = {}, windows = {}, is_sunny = room.sunny == "yes"}
end
for cell, kind in plan.kind do
  local row, column = (cell - 1) // plan.columns + 1, (cell - 1) % plan.columns + 1
  plan.x[cell], plan.y[cell] = column, row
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
