import { library } from './libraries.ts';

const wifi = library('Wifi');
const telnet = library('TelnetServer');

/**
 * Stock Espruino offers its console to anyone in range. `ESP32.enableWifi(false)` and `enableBLE(false)` are not
 * the way to close it: they erase the boot code, and can leave the board unable to start.
 */
export function closeRadios(): void {
  Serial1.setConsole(true);
  if (telnet) telnet.setOptions({ mode: 'off' });
  try {
    if (typeof NRF !== 'undefined') NRF.sleep();
  } finally {
    if (wifi) wifi.stopAP();
  }
}
