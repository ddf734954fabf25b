// The limits on a model. The language reference states the same figures.
#pragma once

#include <cstddef>
#include <cstdint>

namespace cw::limits {

inline constexpr std::size_t kFileBytes = std::size_t{2} << 20U;
inline constexpr std::size_t kNesting = 48;
inline constexpr std::size_t kYamlNodes = 300'000;                    ///< With aliases expanded.
inline constexpr std::size_t kExpandedBytes = std::size_t{8} << 20U;  ///< Likewise.
inline constexpr std::size_t kExtendsDepth = 16;
inline constexpr std::size_t kNameLength = 96;

inline constexpr std::size_t kExpressionTokens = 500;
inline constexpr std::size_t kExpressionDepth = 32;
inline constexpr std::size_t kDefinitionDepth = 32;
inline constexpr std::size_t kOperations =
    20'000;  ///< In one expression, with each `let` expanded.
inline constexpr unsigned kNumberBits = 256;
inline constexpr unsigned kRatioBits = 62;  ///< Of a scale or an offset.
inline constexpr std::int64_t kLongestTime = std::int64_t{20} * 24 * 60 * 60 * 1000;

inline constexpr std::size_t kBuses = 8;
inline constexpr std::size_t kMessages = 2000;
inline constexpr std::size_t kSignals = 512;         ///< In one message.
inline constexpr std::size_t kElements = 512;        ///< Of one array, or points of one table.
inline constexpr std::size_t kExpandedItems = 2048;  ///< Signals or ports, with arrays spelled out.
inline constexpr unsigned kTextLength = 255;
inline constexpr std::size_t kFlows = 1024;   ///< In one role.
inline constexpr std::size_t kLabels = 1024;  ///< In one list of values.
inline constexpr std::size_t kProperties = 2000;
inline constexpr std::size_t kRoles = 64;
inline constexpr std::size_t kPorts = 512;            ///< Of one sort in one role.
inline constexpr std::size_t kStates = 200;           ///< In one role.
inline constexpr std::size_t kTransitions = 400;      ///< In one role.
inline constexpr std::size_t kStateTransitions = 64;  ///< From one state.

inline constexpr std::size_t kUses = 16;  ///< With those that used models use.
inline constexpr std::size_t kLogs = 64;
inline constexpr std::size_t kCells = 64;
inline constexpr std::size_t kObjects = 4096;
inline constexpr std::size_t kEntries = 16384;
inline constexpr std::size_t kStringBytes = 255;   ///< Of one entry.
inline constexpr std::size_t kStoreBytes = 32768;  ///< Of all plain data that can be written.
inline constexpr std::size_t kPdos = 64;           ///< In each direction.
inline constexpr std::size_t kEmergencies = 31;
inline constexpr std::size_t kRequests = 500;
inline constexpr std::size_t kDeviceText = 200;

}  // namespace cw::limits
