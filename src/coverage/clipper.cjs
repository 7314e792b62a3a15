// Planning is synchronous, so only `require` can load the library on first use. Bundlers for browsers follow it too.
exports.loadClipper = () => require("clipper2-ts");
