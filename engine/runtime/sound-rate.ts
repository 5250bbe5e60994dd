/** The rate of the sound that is monitored and recorded, whatever the patch's and the device's. */
export const SOUND_RATE = 48000;
