export function loadClipper(): typeof import("clipper2-ts");
