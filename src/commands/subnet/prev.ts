import { neighbourCommand } from './neighbours.js';

export const command = neighbourCommand('prev');
