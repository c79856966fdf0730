// Comes first in each of Luau's files: the standard headers that most of them use, and then our mathematics.
#include <algorithm>
#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "portable_math.h"
