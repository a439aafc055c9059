#pragma once

namespace pulsemill::io {

/// The processors that this process may use, within its affinity mask and its control group's quota.
int usable_cores();

}  // namespace pulsemill::io
