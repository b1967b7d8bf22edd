#include "core/modes.hpp"
