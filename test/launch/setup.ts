import { installCodeServer } from './code-server';
import { installSystemPackages } from './system-packages';

installSystemPackages();
installCodeServer();
