// A patient's page of a panel: the text size lasts from one question to the next.

import "../rating.js";
import { offerChoices } from "./words.js";

offerChoices("panel");
