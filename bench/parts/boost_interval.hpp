#pragma once

/// Registers "Boost/WORKLOAD": Boost.Interval at its fastest, the unit of the table.
void register_boost_interval();
