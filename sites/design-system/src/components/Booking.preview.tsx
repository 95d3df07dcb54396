import { Grid } from "../ui/base.pc";
import Booking from "./Booking";

export const frames = { Weekend: { width: 420 }, LongestStay: { width: 360 } };

export const Weekend = () => <Grid padded><Booking rate={24} /></Grid>;

export const LongestStay = () => <Grid padded><Booking rate={120} nights={14} /></Grid>;
