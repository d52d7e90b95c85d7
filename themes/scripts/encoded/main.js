// The pages of an encoded work. Everything here adds to a page that is complete without it.
import { redirect, startAddress } from "./address.js";
import { startInspector } from "./inspector.js";
import { startPlayer } from "./player.js";

if (!redirect()) {
  startInspector();
  startPlayer();
  startAddress();
}
