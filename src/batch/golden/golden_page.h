// The fixed parts of the HTML report of golden tests.
#pragma once

#include <string_view>

namespace isomarch {

inline constexpr std::string_view kGoldenPageHead = R"html(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
:root { color-scheme: dark; font: 15px/1.5 system-ui, sans-serif; background: #16181c; color: #dfe2e7; }
body { max-width: 1100px; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.5rem; margin: 0; }
header p, time, dt { color: #9aa2ae; }
details { --mark: #ff7b72; margin: .5rem 0; padding: .5rem 1rem; border-left: 4px solid var(--mark);
          border-radius: 4px; background: #21242a; }
details.updated { --mark: #e3b341; }
details.passed { --mark: #56d364; }
summary { cursor: pointer; overflow-wrap: anywhere; }
summary b { display: inline-block; min-width: 5.5em; color: var(--mark); }
.name { white-space: pre-wrap; }
time { float: right; }
pre { white-space: pre-wrap; overflow-wrap: anywhere; }
dl { display: flex; flex-wrap: wrap; gap: .25rem 2rem; }
dd { margin: 0; font-variant-numeric: tabular-nums; }
.viewer { display: grid; grid-template-columns: 3fr 1fr; gap: .75rem; align-items: start; margin: .75rem 0; }
.choices { display: grid; gap: .25rem; }
button { padding: 3px; border: 2px solid transparent; border-radius: 4px; background: none; color: inherit;
         font: inherit; line-height: 1.3; cursor: pointer; }
button[aria-pressed="true"] { border-color: #79c0ff; }
img { display: block; width: 100%; max-height: 85vh; object-fit: contain;
      background: repeating-conic-gradient(#555 0 25%, #444 0 50%) 0 0 / 16px 16px; }
img.enlarged { image-rendering: pixelated; }
</style>
)html";

inline constexpr std::string_view kGoldenPageScript = R"html(<script>
for (const viewer of document.querySelectorAll(".viewer")) {
  const stage = viewer.querySelector(".stage");
  const picture = stage.appendChild(new Image());
  const choices = [...viewer.querySelectorAll(".choices button")];
  const [golden, result] = ["golden", "result"].map(name => choices.find(choice => choice.name === name));
  const show = chosen => {
    for (const choice of choices) choice.setAttribute("aria-pressed", choice === chosen);
    picture.src = chosen.querySelector("img").src;
    picture.alt = chosen.name;
  };
  picture.onload = () => picture.classList.toggle("enlarged", picture.naturalWidth <= 640);
  for (const choice of choices) choice.onclick = () => show(choice);
  stage.onclick = () => show(golden && picture.alt === "result" ? golden : result);
  show(result);
}
</script>
</html>
)html";

}  // namespace isomarch
