import type { Finder } from './finder.js';
import { BGP, NeighbourFinder, OSPF } from './neighbours.js';
import { NmapFinder } from './nmap.js';
import { PortFinder } from './ports.js';
import { KernelRouteFinder } from './routes.js';
import { SocketFinder } from './sockets.js';

/** Where a text has tables of several kinds, the earlier finding is the title. */
export function newFinders(): Finder[] {
  return [
    new SocketFinder(),
    new NmapFinder(),
    new NeighbourFinder(BGP),
    new NeighbourFinder(OSPF),
    new PortFinder(),
    new KernelRouteFinder(),
  ];
}
