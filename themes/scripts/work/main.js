// The pages of a work. Everything here adds to a page that is complete without it.
import { startAddress } from "./address.js";
import { startChoosing } from "./choosing.js";
import { startCiting } from "./citing.js";
import { startFacsimile } from "./facsimile.js";
import { startInspector } from "./inspector.js";
import { startPlayer } from "./player.js";
import { startSwitching } from "./switching.js";

startChoosing();
startInspector();
startFacsimile();
startPlayer();
startSwitching();
startAddress();
startCiting();
