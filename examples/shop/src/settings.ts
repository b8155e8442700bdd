const { HOST, PORT, SHOP_WIRING } = process.env;

export const host = HOST || '127.0.0.1';
export const port = PORT || '3000';
export const wiringFile = SHOP_WIRING || new URL('../wiring.yaml', import.meta.url);
