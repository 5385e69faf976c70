// Intel's Open Image Denoise 2. It is loaded when a scene first asks for it, so the program builds and runs without it.
#pragma once

#include "image/frame.h"

namespace isomarch {

// Half of the network's receptive field, rounded up, and the side of its coarsest cells, in pixels.
inline constexpr int kOidnReach = 112;
inline constexpr int kOidnAlignment = 16;

// Throws an InputError, which says how to get the library, when it cannot be loaded or cannot run on this CPU.
void require_oidn();

// Throws OutputError when the library fails, as for lack of memory.
void denoise_with_oidn(Frame& frame, const Layer& noise);

}  // namespace isomarch
